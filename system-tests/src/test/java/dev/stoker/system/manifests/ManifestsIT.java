package dev.stoker.system.manifests;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.events.DriverReport;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.spec.Fault;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Manifests that were written for other systems get their drivers, and both ways in treat a file alike. */
class ManifestsIT extends SystemTest {

    @Scenario
    void everyExampleOfTheTwoOperatorsGetsADriverPod() throws IOException {
        cluster.addServiceAccount(namespace, "spark-operator-spark");
        Volcano.install(cluster.client());
        List<String> manifests = new ArrayList<>();
        for (String operator : List.of("kubeflow", "apache")) {
            try (Stream<Path> files = Files.list(Prerequisites.here().sample("samples/" + operator))) {
                for (Path file :
                        files.filter(path -> path.toString().endsWith(".yaml")).toList()) {
                    // Some share a name and all name the default namespace, which tests keep out of.
                    String name = file.getFileName().toString().replace(".yaml", "");
                    manifests.add(Files.readString(file)
                            .replace("namespace: default", "namespace: " + namespace)
                            .replaceFirst("(kind: SparkApplication\\s+metadata:\\s+name: ).*", "$1" + name));
                }
            }
        }

        assertThat(manifests).hasSizeGreaterThanOrEqualTo(20);
        assertEachGetsADriver(manifests);
    }

    @Scenario
    void everyCompleteManifestOfTheManualsGetsADriverPod() throws IOException {
        List<String> manifests = new ArrayList<>();
        manifests.addAll(
                cutFrom("apache-operator-schema.md", "(?s)apiVersion: [^`]+?kind: SparkApplication.*?(?=```)"));
        manifests.addAll(cutFrom("watsonx-payload-options.txt", "(?ms)^\\{$.*?^}"));

        assertThat(manifests).hasSize(5);
        assertEachGetsADriver(manifests);
    }

    @Scenario
    void aManifestPastALimitIsRefusedByHttpAndByTopicAlike() {
        StringBuilder aliases = new StringBuilder("a0: &a0 [ha]\n");
        for (int i = 1; i < 30; i++) {
            aliases.append("a%1$d: &a%1$d [*a%2$d, *a%2$d, *a%2$d]\n".formatted(i, i - 1));
        }
        String large =
                kubeflow("large").conf("spark.padding", "x".repeat(512 * 1024)).toString();
        String deep = "deep: " + "[".repeat(100_000);

        assertRefusedBothWays("large", large, 413, "512 KiB");
        assertRefusedBothWays("deep", deep, 400, "nested deeper than the limit of 64");
        assertRefusedBothWays("aliases", aliases.toString(), 400, "aliases expand to more than");
        assertThat(api.status(namespace, "large")).isEmpty();
    }

    @Scenario
    void aBrokenManifestGetsTheSameFaultsByHttpAndByTopic() {
        String broken = kubeflow("broken")
                .with("/spec/driver/memory", 512)
                .conf("spark.kubernetes.driver.podTemplateFile", "/template.yaml")
                .tree()
                .toPrettyString();

        JsonNode errors = api.post(broken).expect(400).json().get("errors");

        assertThat(refusalOnTheTopic("broken", broken).faults())
                .containsExactly(RecordJson.mapper().convertValue(errors, Fault[].class))
                .extracting(Fault::field)
                .containsExactly("spec.driver.memory", "spec.sparkConf[spark.kubernetes.driver.podTemplateFile]");
    }

    @Scenario
    void aFileAsWindowsSavesItRunsAlikeByHttpAndByTopic() {
        String file = """
                # Zoë's job
                ---
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: SparkApplication
                metadata: {name: NAME, namespace: %s}
                spec:
                  mainClass: a.Main
                  mainApplicationFile: /opt/a.jar
                  arguments: [3.10, Zoë]
                  driver: {memory: 2Gi, memroyOverhead: 1g}
                """.formatted(namespace).replace("\n", "\r\n");

        api.send("POST", Api.APPLICATIONS, file.replace("NAME", "by-http").getBytes(UTF_16))
                .expect(201, 202);
        stoker.records()
                .publish(Topic.SUBMIT, null, file.replace("NAME", "by-topic").getBytes(UTF_16));

        for (String name : List.of("by-http", "by-topic")) {
            assertThat(awaitDriver(name, 1).getSpec().getContainers().get(0).getArgs())
                    .endsWith("local:///opt/a.jar", "3.10", "Zoë");
            assertThat(awaitState(name, State.RUNNING).warnings())
                    .anySatisfy(warning -> assertThat(warning).contains("did you mean memoryOverhead?"));
        }
    }

    private void assertEachGetsADriver(List<String> manifests) {
        List<String> names = manifests.stream()
                .map(manifest -> api.send("POST", Api.APPLICATIONS + "?namespace=" + namespace, manifest)
                        .expect(201, 202)
                        .json()
                        .get("name")
                        .asText())
                .toList();

        assertThat(names).doesNotHaveDuplicates();
        // The pod comes first, so only the submitter's report tells that all that goes with it was taken too.
        List<DriverReport> reports = Waits.await("the submitter's word on each driver")
                .pollInterval(Duration.ofMillis(500))
                .until(() -> submissionsOf(names), seen -> seen.size() >= names.size());
        assertThat(reports).hasOnlyElementsOfType(DriverReport.DriverCreated.class);
        assertThat(names).allSatisfy(name -> assertThat(cluster.pod(namespace, name + "-driver"))
                .isPresent());
    }

    private List<DriverReport> submissionsOf(List<String> names) {
        return stoker.records().all(Topic.DRIVER_STATUS, DriverReport.class).stream()
                .filter(report ->
                        report instanceof DriverReport.DriverCreated || report instanceof DriverReport.SubmissionFailed)
                .filter(report -> report.id().namespace().equals(namespace)
                        && names.contains(report.id().name()))
                .toList();
    }

    private void assertRefusedBothWays(String id, String manifest, int code, String cause) {
        assertThat(api.post(manifest).expect(code).body()).contains(cause);
        assertThat(refusalOnTheTopic(id, manifest).faults())
                .singleElement()
                .satisfies(fault -> assertThat(fault.message()).contains(cause));
    }

    private RequestAnswered refusalOnTheTopic(String id, String manifest) {
        String requestId = namespace + "-" + id;
        Request request = new Request.SubmitRequested(
                requestId, null, null, TextNode.valueOf(manifest), namespace, Map.of(), null, null);
        stoker.records().publish(Topic.SUBMIT, null, request);
        RequestAnswered answer = stoker.records().await(Topic.EVENTS, RequestAnswered.class, seen -> seen.requestId()
                .equals(requestId));
        assertThat(answer.result()).isEqualTo(RequestAnswered.Result.INVALID);
        return answer;
    }

    private static List<String> cutFrom(String manual, String pattern) throws IOException {
        String text = Files.readString(Prerequisites.here().sample("background/" + manual), UTF_8);
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
