package dev.stoker.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Brokers;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * What can be checked of docker-compose.yml without a container engine. Each service starts with its image's entry
 * point and no environment but the image's and the file's. Only what an engine would provide is put in by hand: the
 * addresses of Kafka and Kubernetes, the paths of mounts, a loopback port, and a temporary folder.
 */
class ComposeIT {
    private final Path root = Artifacts.locate().root();
    private final List<ChildProcess> processes = new ArrayList<>();

    @AfterEach
    void stop() {
        processes.forEach(ChildProcess::kill);
    }

    @Test
    void theFileIsValidAndAllThatItMountsOrCopiesExists() throws IOException {
        JsonNode services = services();

        assertThat(services.fieldNames())
                .toIterable()
                .contains("kafka", "kubernetes", "gateway", "submitter", "watcher", "gc");
        for (JsonNode service : services) {
            for (JsonNode volume : service.path("volumes")) {
                Path source = Path.of(volume.asText().split(":", -1)[0]);
                assertThat(!source.isAbsolute() || Files.exists(source))
                        .as("%s exists", source)
                        .isTrue();
            }
            for (String copy : service.has("build") ? instructions(service, "COPY") : List.<String>of()) {
                assertThat(root.resolve(copy.split(" ", -1)[0])).exists();
            }
        }
    }

    @Test
    void theServicesRunAnApplicationWithTheFilesCommandAndEnvironment() throws IOException {
        Cluster.assumeReal();
        Cluster cluster = Cluster.shared();
        JsonNode services = services();
        KafkaBroker broker = Brokers.create(Map.of());
        processes.add(broker);
        broker.start();
        cluster.node();
        Map<Service, Api> apis = new HashMap<>();
        for (Service service : Service.values()) {
            apis.put(service, start(service, services.get(service.id()), broker));
        }
        for (JsonNode volume : services.at("/kubernetes/volumes")) {
            Path source = Path.of(volume.asText().split(":", -1)[0]);
            if (source.toString().endsWith(".yaml") && !source.endsWith("priority-classes.yaml")) {
                Rights.load(source.toString())
                        .forEach(object -> cluster.client().resource(object).createOr(unused -> null));
            }
        }
        apis.values().forEach(api -> Waits.await("readiness of " + api.url())
                .atMost(Waits.START_LIMIT)
                .ignoreException(UncheckedIOException.class)
                .until(() -> api.get("/q/health/ready").code() == 200));

        Api gateway = apis.get(Service.GATEWAY);
        Api user = gateway.with("Authorization", "Bearer " + Rights.token("default", "stoker-user"));
        String name = "compose-" + Cluster.RUN;
        Manifest manifest = Manifest.kubeflow("default", name)
                .with("/spec/driver", Map.of())
                .script("exit:0");
        gateway.post(manifest).expect(401);
        user.submit(manifest);

        user.awaitState("default", name, State.SUCCEEDED);
        assertThat(cluster.awaitDriver("default", name, 1).getSpec().getServiceAccountName())
                .isEqualTo("spark");
        user.delete("default", name).expect(200, 202);
        user.awaitGone("default", name);
    }

    private Api start(Service service, JsonNode described, KafkaBroker broker) throws IOException {
        Path folder = Scratch.folder("compose-" + service.id());
        int port = Ports.free();
        Map<String, String> provided = new HashMap<>(Map.of(
                "kafka:9092", broker.bootstrapServers(),
                "https://kubernetes:6443",
                        Cluster.shared().client().getMasterUrl().toString(),
                "/etc/stoker/kube/config", Cluster.shared().kubeconfig().toString(),
                "/opt/stoker/quarkus-run.jar",
                        Artifacts.locate().serviceJar(service).toString(),
                "java", ChildProcess.JAVA,
                "0.0.0.0", Ports.LOOPBACK,
                "8080", Integer.toString(port)));
        described.path("volumes").forEach(volume -> {
            String[] parts = volume.asText().split(":", -1);
            provided.put(parts[1], parts[0]);
        });
        assertThat(described.has("command") || described.has("entrypoint")).isFalse();
        String[] entryPoint = RecordJson.mapper()
                .readValue(instructions(described, "ENTRYPOINT").get(0), String[].class);
        ProcessBuilder program = new ProcessBuilder(new ArrayList<>(List.of(entryPoint))).directory(folder.toFile());
        program.command().replaceAll(word -> provided.getOrDefault(word, word));
        program.command().add(1, "-Djava.io.tmpdir=" + folder);
        Map<String, String> environment = program.environment();
        environment.clear();
        instructions(described, "ENV").forEach(pair -> environment.put(pair.split("=", 2)[0], pair.split("=", 2)[1]));
        described.get("environment").forEachEntry((name, value) -> environment.put(name, value.asText()));
        environment.replaceAll((name, value) -> provided.getOrDefault(value, value));
        assertThat(environment).containsEntry("QUARKUS_HTTP_HOST", Ports.LOOPBACK);
        assertThat(environment.values()).noneMatch(value -> value.matches(".*\\b(kafka|kubernetes):[0-9]+.*"));
        ChildProcess process = new ChildProcess(service.id(), program, folder.resolve("service.log"));
        processes.add(process);
        process.start();
        return new Api(URI.create("http://" + Ports.LOOPBACK + ":" + port));
    }

    /** The file as docker-compose has validated and resolved it. */
    private JsonNode services() {
        String resolved = Programs.run(
                        Programs.require("docker-compose"),
                        "-f",
                        root.resolve("docker-compose.yml").toString(),
                        "config")
                .output();
        return new KubernetesSerialization().unmarshal(resolved, JsonNode.class).get("services");
    }

    private List<String> instructions(JsonNode service, String keyword) throws IOException {
        return Files.readAllLines(root.resolve(service.at("/build/dockerfile").asText())).stream()
                .filter(line -> line.startsWith(keyword + " "))
                .map(line -> line.substring(keyword.length() + 1)
                        .replace("${SERVICE}", service.at("/build/args/SERVICE").asText()))
                .toList();
    }
}
