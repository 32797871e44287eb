package dev.stoker.sandbox.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Kubectl;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KubectlTest {
    private static final Artifacts ARTIFACTS = Artifacts.locate();

    @TempDir
    static Path folder;

    private static EmbeddedKubernetes api;
    private static Kubectl kubectl;

    @BeforeAll
    static void start() {
        api = EmbeddedKubernetes.start(folder, 0, ARTIFACTS.crds());
        kubectl = new Kubectl(api.kubeconfig());
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void anApplicationIsAppliedEditedShownAwaitedAndDeleted() throws Exception {
        Path pi = ARTIFACTS.example("pi.yaml");
        Path edited = Files.writeString(
                folder.resolve("pi.yaml"), Files.readString(pi).replace("\"10\"", "\"20\""));
        String object = "sparkapplications.sparkoperator.k8s.io/pi";
        String running = "{\"status\":{\"applicationState\":{\"state\":\"RUNNING\"}}}";

        assertThat(kubectl.run("apply", "-f", pi.toString())).endsWith("pi created\n");
        assertThat(kubectl.run("apply", "-f", edited.toString())).endsWith("pi configured\n");
        kubectl.run("patch", object, "--subresource=status", "--type=merge", "-p", running);
        kubectl.run("wait", object, "--for=jsonpath={.status.applicationState.state}=RUNNING");

        assertThat(kubectl.run("get", object)).containsPattern("(?s)NAME .*AGE.*pi .*RUNNING");
        assertThat(kubectl.run("describe", object))
                .containsPattern("Generation: +2")
                .contains("Events:");
        assertThat(kubectl.run("delete", "-f", pi.toString())).contains("deleted");
        assertThat(kubectl.run("get", "sparkapplications.sparkoperator.k8s.io")).contains("No resources found");
    }

    @Test
    void schedulesAndQueuesHaveTheirColumns() throws Exception {
        Path file = Files.writeString(folder.resolve("kinds.yaml"), """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: ScheduledSparkApplication
                metadata: {name: nightly}
                spec: {schedule: "@daily", timeZone: Europe/Oslo, suspend: true}
                ---
                apiVersion: stoker.dev/v1
                kind: SparkQueue
                metadata: {name: default}
                """);
        String busy = "{\"status\":{\"usage\":{\"applications\":\"2/2\"},\"waiting\":7}}";

        kubectl.run("apply", "-f", file.toString());
        kubectl.run("patch", "sparkqueue/default", "--subresource=status", "--type=merge", "-p", busy);

        assertThat(kubectl.run("get", "scheduledsparkapp")).containsPattern("nightly +@daily +Europe/Oslo +true");
        assertThat(kubectl.run("get", "sparkqueues")).containsPattern("default +2/2 +7 ");
    }

    @Test
    void allVersionsOfAKindShareTheirObjects() throws Exception {
        kubectl.run(
                "apply",
                "--server-side",
                "-f",
                ARTIFACTS.example("pi-apache.yaml").toString());
        assertThat(kubectl.run("get", "sparkapplications.v1beta1.spark.apache.org", "pi-apache", "-o", "yaml"))
                .startsWith("apiVersion: spark.apache.org/v1beta1");
    }

    @Test
    void aBuiltInObjectIsAppliedTwice() throws Exception {
        String manifest = "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: settings}\ndata: {KEY: value}";
        for (String key : new String[] {"old", "new"}) {
            Path file = Files.writeString(folder.resolve("map.yaml"), manifest.replace("KEY", key));
            assertThat(kubectl.run("apply", "-f", file.toString())).startsWith("configmap/settings");
        }
        assertThat(kubectl.run("get", "cm", "settings", "-o", "jsonpath={.data}"))
                .isEqualTo("{\"new\":\"value\"}");
    }
}
