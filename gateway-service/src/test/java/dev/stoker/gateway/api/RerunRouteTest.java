package dev.stoker.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Request.RerunRequested;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Secrets;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RerunRouteTest extends GatewayFixture {
    private App app;
    private String shown;
    private Client teammate;

    @BeforeEach
    void anApplicationWithASecret() throws Exception {
        app = new App(namespace, "etl");
        String manifest = manifest("etl") + "  sparkConf: {spark.db.password: hunter22}\n";
        Reading reading = new ManifestReader(ReaderSettings.DEFAULT)
                .read(manifest.getBytes(UTF_8), new ReadOptions(null, Map.of(), null, ""));
        shown = manifest.replace("hunter22", "'" + Secrets.REDACTED + "'");
        broker.statuses(app.running());
        broker.append(
                Topic.SPECS,
                app.key,
                new PublishedSpec(
                        namespace,
                        "etl",
                        app.uid,
                        Secrets.redact(reading.spec()),
                        Secrets.redact(reading.document()),
                        "ada"));
        teammate = stranger.as(
                kubernetes.user(asked -> !asked.path("resource").asText().equals("secrets")));
    }

    @Test
    void theRequestTellsGcWhoAsksAndWhetherTheyMayReadSecrets() throws Exception {
        admin.with("Prefer", "respond-async")
                .send("POST", path("etl") + "/rerun", shown)
                .json(202);
        teammate.with("Prefer", "respond-async")
                .send("POST", path("etl") + "/rerun", manifest("etl"))
                .json(202);

        assertThat((RerunRequested) nextRequest().request())
                .extracting(RerunRequested::uid, RerunRequested::manifest, RerunRequested::mayReadSecrets)
                .containsExactly(app.uid, shown, true);
        assertThat((RerunRequested) nextRequest().request())
                .satisfies(request -> assertThat(request.user()).isNotEmpty())
                .extracting(RerunRequested::mayReadSecrets)
                .isEqualTo(false);
    }

    @Test
    void someoneWhoCouldNotReadAHiddenValueCannotKeepIt() {
        JsonNode error = teammate.send("POST", path("etl") + "/rerun", shown)
                .problem(400)
                .at("/errors/0");

        assertThat(error.path("line").asInt()).isEqualTo(11);
        assertThat(error.path("message").asText()).contains("who may get secrets");
        assertThat(teammate.get("/ui/applications/" + namespace + "/etl/rerun").body())
                .contains("are kept only for");
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void itTakesTheRightsToReadAndToApply() {
        for (List<String> lacking : List.of(List.of("get"), List.of("create"), List.of("update", "patch"))) {
            Client user = stranger.as(kubernetes.user(
                    asked -> !lacking.contains(asked.path("verb").asText())));

            assertThat(user.send("POST", path("etl") + "/rerun?dryRun", manifest("etl"))
                            .code())
                    .as("%s", lacking)
                    .isEqualTo(403);
            assertThat(user.get("/ui/applications/" + namespace + "/etl").body())
                    .doesNotContain("Edit and rerun");
        }
    }

    @Test
    void aDryRunSendsNothingAndAnotherApplicationIsRefused() {
        assertThat(admin.send("POST", path("etl") + "/rerun?dryRun", shown)
                        .json(200)
                        .path("warnings"))
                .isEmpty();
        assertThat(admin.send("POST", path("etl") + "/rerun?dryRun", shown + "  suspend: true\n")
                        .json(200)
                        .at("/warningDetails/0/field")
                        .asText())
                .isEqualTo("spec.suspend");
        admin.send("POST", path("etl") + "/rerun?uid=earlier", shown).problem(409);
        admin.send("POST", path("absent") + "/rerun", shown).problem(404);
        assertThat(admin.send("POST", path("etl") + "/rerun", manifest("other")).faultyField())
                .isEqualTo("metadata.name");
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }
}
