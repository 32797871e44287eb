package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.cutAfter;
import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.cli.FakeGateway.Request;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SubmitTest extends CommandTestBase {
    private static final String CONFIG_MAP = "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: jars}\n";

    @BeforeEach
    void accept() {
        gateway.on(SUBMIT, created());
    }

    @Test
    void sendsTheManifestWithItsNamespaceVariablesAndKey() {
        String file = file("etl.yaml", manifest("etl"));

        Run run = stoker("-n", "ads", "create", file, "--set", "DAY=a&b=c d", "--idempotency-key", "night-1");

        assertThat(run).isEqualTo(new Run(0, "default/etl created\n", ""));
        assertThat(gateway.requests).singleElement().satisfies(request -> {
            assertThat(request.body()).isEqualTo(manifest("etl"));
            assertThat(request.query()).isEqualTo("namespace=ads&var.DAY=a&b=c d");
            assertThat(request.header("Idempotency-Key")).isEqualTo("night-1");
        });
    }

    @Test
    void sendsNoKeyOfItsOwnSinceThatWouldOverrideTheManifests() {
        stoker("submit", file("etl.yaml", manifest("etl")));

        assertThat(gateway.requests.get(0).header("Idempotency-Key")).isNull();
    }

    @Test
    void sendsEachDocumentOfAFolderInOrderAndSkipsWhatIsNoApplication() {
        file("jobs/b.yml", manifest("b1") + "---\n" + CONFIG_MAP + "---\n" + manifest("b2"));
        file("jobs/a.yaml", manifest("a"));
        file("jobs/.a.yaml", manifest("hidden"));
        file("jobs/notes.txt", "not a manifest");
        file("jobs/old/c.yaml", manifest("c"));
        String jobs = folder.resolve("jobs").toString();

        Run run = stoker("submit", jobs);

        assertThat(names()).containsExactly("a", "b1", "b2");
        assertThat(run.err()).contains("b.yml:13: skipped ConfigMap jars");
        gateway.requests.clear();
        stoker("submit", "-R", "-f", jobs);
        assertThat(names()).containsExactly("a", "b1", "b2", "c");
    }

    @Test
    void takesSeveralFilesWithOptionsBetweenThem() {
        stoker("submit", file("a.yaml", manifest("a")), "-n", "ads", file("b.yaml", manifest("b")));

        assertThat(names()).containsExactly("a", "b");
    }

    @Test
    void readsStandardInputAndUtf16() throws IOException {
        input = manifest("piped");
        Path saved = Files.writeString(folder.resolve("saved.yaml"), manifest("saved"), UTF_16);

        stoker("submit");
        stoker("submit", "-", saved.toString());

        assertThat(names()).containsExactly("piped", "piped", "saved");
    }

    @Test
    void doesNotWaitForAManifestAtATerminal() {
        assertThat(stoker("submit").err()).contains("Name a manifest file");
    }

    @Test
    void submitsNothingIfOneFileIsMissing() {
        Run run = stoker("submit", file("a.yaml", manifest("a")), "absent.yaml");

        assertThat(run).isEqualTo(new Run(2, "", "error: Cannot read absent.yaml: there is no such file.\n"));
        assertThat(gateway.requests).isEmpty();
    }

    @Test
    void givesEachOfSeveralApplicationsAKeyOfItsOwnThatARepeatGetsAgain() {
        String file = file("two.yaml", manifest("a") + "---\n" + manifest("b"));

        stoker("submit", file, "--idempotency-key", "night-1");
        stoker("submit", file, "--idempotency-key", "night-1");

        List<String> keys = headers("Idempotency-Key");
        assertThat(keys.subList(0, 2)).doesNotHaveDuplicates().isEqualTo(keys.subList(2, 4));
    }

    @Test
    void retriesALostAnswerAndAnOverloadUnderTheSameRequestId() {
        gateway.on(
                SUBMIT,
                cutAfter(""),
                cutAfter("{\"na"),
                problem(503, "Kafka is down"),
                problem(429, "Busy"),
                created());

        Run run = stoker("submit", file("etl.yaml", manifest("etl")));

        assertThat(run.exit()).isZero();
        assertThat(headers("Stoker-Request-Id")).hasSize(5).containsOnly("request-1");
    }

    @Test
    void givesUpOnAServerThatStaysUnavailableAndWarnsAgainstABlindRepeat() {
        gateway.on(SUBMIT, problem(503, "Kafka is down"));

        Run run = stoker("submit", file("two.yaml", manifest("a") + "---\n" + manifest("b")));

        assertThat(run.exit()).isEqualTo(5);
        assertThat(run.err()).contains("Kafka is down.", "may have been taken");
        assertThat(names()).containsOnly("a");
    }

    @Test
    void placesTheServersFaultsInTheFileAndGoesOnWithTheNextDocument() {
        gateway.on(SUBMIT, created(), reply(400, """
                        {"detail": "Invalid", "errors": [{"field": "spec.driver.memory", "message": "no unit", "line": 13}]}"""), created());
        String file = file("three.yaml", String.join("---\n", manifest("a"), manifest("b"), manifest("c")));

        Run run = stoker("submit", file);

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).isEqualTo("error: " + file + ":25: spec.driver.memory: no unit\n");
        assertThat(names()).containsExactly("a", "b", "c");
    }

    @Test
    void aDryRunShowsWarningsAndDoesNotWait() {
        gateway.on(SUBMIT, reply(200, """
                {"dryRun": true, "namespace": "default", "name": "etl", "warnings": ["spec.x: unknown"]}"""));

        Run run = stoker("submit", "--dry-run", "--wait", file("etl.yaml", manifest("etl")));

        assertThat(run.exit()).isZero();
        assertThat(run.out()).isEqualTo("default/etl is valid (dry run)\n");
        assertThat(run.err()).contains("etl.yaml:1: spec.x: unknown");
        assertThat(gateway.requests).extracting(Request::query).containsExactly("dryRun=true");
    }

    @Test
    void applyPutsAndCanAnswerInJson() {
        gateway.on("PUT /applications", reply(200, status("STOPPING", 4).put("result", "UPDATED")));

        Run run = stoker("apply", file("etl.yaml", manifest("etl")), "-o", "json");

        assertThat(json(run.out()).path("result").asText()).isEqualTo("UPDATED");
    }

    @Test
    void refusesAnOversizedManifestBeforeSendingIt() {
        Run run = stoker("submit", file("big.yaml", manifest("etl") + "# " + "x".repeat(600_000)));

        assertThat(run.err()).contains("larger than 512 KiB");
        assertThat(gateway.requests).isEmpty();
    }

    private List<String> names() {
        return gateway.requests.stream()
                .map(request -> request.body().replaceAll("(?s).*  name: (\\w+).*", "$1"))
                .toList();
    }

    private List<String> headers(String name) {
        return gateway.requests.stream().map(request -> request.header(name)).toList();
    }

    @Test
    void aFileThatCannotBeReadStopsNoOtherInItsFolder() throws IOException {
        gateway.on(SUBMIT, created());
        file("jobs/c-good.yaml", manifest("etl"));
        file("jobs/d-large.yaml", manifest("large") + "# " + "x".repeat(600_000));
        Files.write(folder.resolve("jobs/a-latin.yaml"), "# café\n".getBytes(StandardCharsets.ISO_8859_1));
        Files.createSymbolicLink(folder.resolve("jobs/b-dangling.yaml"), folder.resolve("nowhere"));

        Run run = stoker("submit", folder.resolve("jobs").toString());
        Run check = stoker("validate", folder.resolve("jobs").toString());

        assertThat(gateway.requests(SUBMIT)).hasSize(1);
        assertThat(List.of(run.exit(), check.exit())).containsOnly(2);
        assertThat(List.of(run.err(), check.out())).allSatisfy(text -> assertThat(text)
                .contains(
                        "a-latin.yaml",
                        "save the file as UTF-8",
                        "b-dangling.yaml",
                        "no such file",
                        "larger than 512 KiB"));
        assertThat(check.out()).contains("etl is valid");
    }
}
