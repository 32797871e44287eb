package dev.stoker.system.kubectl;

import static dev.stoker.system.kubectl.Group.KUBEFLOW;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.spec.kubeflow.KubeflowFormat;
import dev.stoker.spec.kubeflow.ObjectDefaults;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** What a real API server and kubectl make of the schemas in Stoker's CRDs. */
class CrdSchemaIT extends SystemTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String CRD = "crd/sparkapplications.sparkoperator.k8s.io";

    @BeforeAll
    static void installTheDefinitions() {
        Cluster.assumeReal();
        Definitions.installOwn();
    }

    @ParameterizedTest
    @ValueSource(strings = {"create", "apply --server-side"})
    void anyValueAndAnyFieldIsStoredAsWrittenBesideTheDefaults(String command) throws IOException {
        if (command.contains("server-side")) {
            cluster.assumeAtLeast(27, "server-side apply of text in place of a block");
        }
        Path file = Artifacts.locate().root().resolve("system-tests/src/test/resources/kubectl/loose-objects.yaml");
        List<JsonNode> written = new ArrayList<>();
        new Yaml().loadAll(Files.readString(file)).forEach(object -> written.add(JSON.valueToTree(object)));
        String[] arguments = (command + " --dry-run=server --output=json --filename=-").split(" ", -1);

        String printed = new Kubectl("--namespace=" + namespace).run(Map.of(), Files.readString(file), arguments);

        // One command prints the objects one after another, and the other as a List.
        List<JsonNode> stored =
                JSON.readerFor(JsonNode.class).<JsonNode>readValues(printed).readAll();
        assertThat(
                        stored.size() == 1
                                ? stored.get(0).path("items").valueStream().toList()
                                : stored)
                .map(object -> object.path("spec"))
                .isEqualTo(written.stream().map(CrdSchemaIT::specWithDefaults).toList());
    }

    @Test
    void thePublishedSchemaExplainsFieldsOfTheSpecAndTheStatus() {
        Waits.await("the descriptions that kubectl explain reads")
                .untilAsserted(() -> assertThat(cluster.client().raw("/openapi/v3/apis/" + KubeflowFormat.API_VERSION))
                        .contains("Sets spark.executor.memory.", "The name of its pod.", "a cron expression"));
    }

    @Test
    void defaultsThatComeWithANewCrdRestartNothingThenOrAtALaterEditOfTheTtl() {
        Kubectl kubectl = new Kubectl("--namespace=" + namespace);
        String fields = "/spec/versions/0/schema/openAPIV3Schema/properties/spec/properties";
        kubectl.run("patch", CRD, "--type=json", "--patch=[{\"op\":\"remove\",\"path\":\"" + fields + "\"}]");
        try {
            Waits.await("a CRD without defaults").until(() -> !kubectl.run(
                            Map.of(),
                            bare(kubeflow("probe")),
                            "create",
                            "--dry-run=server",
                            "--output=json",
                            "--filename=-")
                    .contains("\"mode\""));
            kubectl.apply(bare(kubeflow("running")));
            kubectl.apply(bare(kubeflow("finished")));
            KUBEFLOW.awaitState(namespace, "finished", "RUNNING");
            node.exit(awaitDriver("finished", 1), 0);
            leaveAnOperatorsFinishedObject("inherited");
            KUBEFLOW.awaitState(namespace, "running", "RUNNING");
            KUBEFLOW.awaitState(namespace, "finished", "COMPLETED");
        } finally {
            Definitions.installOwn();
        }
        Waits.await("the defaults")
                .until(() -> KUBEFLOW.get(namespace, "inherited").path("spec").has("mode"));

        kubectl.apply(bare(kubeflow("running")));
        assertThat(KUBEFLOW.get(namespace, "running").at("/metadata/generation").asInt())
                .isOne();
        for (String name : List.of("running", "finished")) {
            KUBEFLOW.patch(namespace, name, "{'spec':{'timeToLiveSeconds':3600}}");
            Waits.await("the edit of " + name)
                    .until(() -> KUBEFLOW.get(namespace, name)
                                    .at("/status/stoker/observedGeneration")
                                    .asInt()
                            == 2);
            assertThat(api.status(namespace, name))
                    .map(ApplicationStatus::attempt)
                    .contains(1);
        }
        KUBEFLOW.awaitState(namespace, "running", "RUNNING");
        KUBEFLOW.awaitState(namespace, "finished", "COMPLETED");

        // Only its claim says what was run. A new run would never end, and so would keep the object.
        KUBEFLOW.patch(namespace, "inherited", "{'spec':{'timeToLiveSeconds':0}}");
        KUBEFLOW.awaitGone(namespace, "inherited");
    }

    @Test
    void theAdmissionPolicyWritesASizeForKueueOnlyWhereNothingElseGivesOne() {
        cluster.assumeAtLeast(34, "MutatingAdmissionPolicy");
        Kubectl kubectl = new Kubectl("--namespace=" + namespace);
        String policy = "--filename=" + Artifacts.locate().root().resolve("deploy/admission");
        Manifest queued = kubeflow("sized")
                .with("/spec/driver", Map.of())
                .with("/spec/executor", Map.of())
                .with("/spec/suspend", true);
        String unlabelled = queued.toString();
        String plain = queued.label("kueue.x-k8s.io/queue-name", "team").toString();
        String all = "{\"cores\":1,\"memory\":\"1g\"} {\"cores\":1,\"instances\":1,\"memory\":\"1g\"}";
        kubectl.run("apply", policy);
        try {
            Waits.await("the policy").ignoreException(AssertionError.class).until(() -> sizes(plain)
                    .equals(all));

            assertThat(sizes(unlabelled)).isEqualTo("{} {}");
            queued.conf("spark.driver.memory", "4g").with("/spec/executor/cores", 2);
            assertThat(sizes(queued.conf("spark.dynamicAllocation.enabled", "true")
                            .toString()))
                    .isEqualTo("{\"cores\":1} {\"cores\":2,\"memory\":\"1g\"}");

            kubectl.run(Map.of(), plain, "create", "--filename=-");
            Waits.await("a replace between Stoker's writes")
                    .ignoreException(AssertionError.class)
                    .until(() -> kubectl.run(Map.of(), plain, "replace", "--filename=-")
                            .contains("replaced"));
            assertThat(KUBEFLOW.get(namespace, "sized")
                            .at("/metadata/generation")
                            .asInt())
                    .isOne();
        } finally {
            kubectl.run("delete", policy);
        }
    }

    private static String sizes(String manifest) {
        String output = "--output=jsonpath={.spec.driver} {.spec.executor}";
        return new Kubectl()
                .run(Map.of(), manifest, "create", "--dry-run=server", output, "--filename=-")
                .strip();
    }

    /** A manifest with none of the fields that have a default. */
    private static String bare(Manifest full) {
        ObjectNode manifest = (ObjectNode) full.conf("spark.kubernetes.authenticate.driver.serviceAccountName", "spark")
                .tree();
        ObjectDefaults.ofSpec().fieldNames().forEachRemaining(manifest.withObjectProperty("spec")::remove);
        return manifest.toString();
    }

    private void leaveAnOperatorsFinishedObject(String name) {
        new Kubectl().apply(bare(kubeflow(name).annotation("stoker.dev/installation", "nobody")));
        KUBEFLOW.writeStatus(namespace, name, "{'applicationState':{'state':'COMPLETED'},'driverInfo':{}}");
        KUBEFLOW.patch(namespace, name, "{'metadata':{'annotations':{'stoker.dev/installation':null}}}");
        Waits.await("the takeover").until(() -> KUBEFLOW.get(namespace, name)
                .at("/metadata/annotations/stoker.dev~1claim")
                .asText()
                .startsWith("inherited/"));
    }

    private static JsonNode specWithDefaults(JsonNode object) {
        boolean hasDefaults = object.path("apiVersion").asText().equals(KubeflowFormat.API_VERSION)
                && object.path("kind").asText().equals("SparkApplication");
        return hasDefaults ? ObjectDefaults.ofSpec().setAll((ObjectNode) object.get("spec")) : object.get("spec");
    }
}
