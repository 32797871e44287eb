package dev.stoker.system.driver;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.PySparkRelease;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.SystemTest;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Has each release's own builder make executors from what Stoker gives a driver, and looks for every field of the
 * manifest in them. On a real control plane the API server must also take them.
 */
class ExecutorPodsIT extends SystemTest {
    /** What {@code executor} has beyond these lands in the pod under its own name. */
    private static final Map<String, String> POD_FIELDS =
            Map.of("podSecurityContext", "securityContext", "serviceAccount", "serviceAccountName");

    private static final List<String> CONTAINER_FIELDS =
            List.of("envFrom", "ports", "securityContext", "lifecycle", "volumeMounts", "image");

    private static final String EVERY_FIELD = """
            image: executors:1
            serviceAccount: spark
            envFrom: [{configMapRef: {name: all}}]
            ports: [{name: metrics, containerPort: 9000, protocol: TCP}]
            securityContext: {runAsUser: 7, allowPrivilegeEscalation: true}
            lifecycle: {postStart: {exec: {command: [/up]}}, preStop: {exec: {command: [sleep, "5"]}}}
            volumeMounts: [{name: data, mountPath: /data, readOnly: true}]
            initContainers: [{name: first, image: "first:1"}]
            tolerations: [{key: spot, operator: Exists}]
            hostAliases: [{ip: 127.0.0.9, hostnames: [db]}]
            affinity: {podAntiAffinity: {preferredDuringSchedulingIgnoredDuringExecution: [{weight: 1, podAffinityTerm: {topologyKey: zone}}]}}
            podSecurityContext: {fsGroup: 9}
            dnsConfig: {searches: [team.test]}
            nodeSelector: {pool: cheap}
            schedulerName: mine
            priorityClassName: system-cluster-critical
            terminationGracePeriodSeconds: 95
            shareProcessNamespace: true
            hostNetwork: true
            """;

    private static final String TEMPLATE = """
            metadata: {labels: {team: template}, annotations: {note: kept}}
            spec:
              serviceAccountName: default
              terminationGracePeriodSeconds: 120
              subdomain: workers
              nodeSelector: {disk: ssd}
              topologySpreadConstraints: [{maxSkew: 1, topologyKey: zone, whenUnsatisfiable: ScheduleAnyway}]
              containers:
                - name: worker
                  workingDir: /work
                  securityContext: {privileged: true}
                  resources: {limits: {cpu: "2", ephemeral-storage: 1Gi}}
                  lifecycle: {preStop: {exec: {command: [/drain]}}}
            """;

    private final Map<String, Path> folders = new LinkedHashMap<>();

    static Stream<Named<Supplier<Path>>> sparks() {
        // The first release is also at hand without PySpark.
        return Stream.concat(
                Stream.of(Named.of("Maven's Spark", () -> Artifacts.locate().sparkHome())),
                PySparkRelease.tested().stream().skip(1).map(release -> Named.of(release.toString(), release::home)));
    }

    @ParameterizedTest
    @MethodSource("sparks")
    void everyFieldOfTheManifestIsInTheExecutor(Supplier<Path> spark) throws IOException {
        Path home = spark.get();
        prepare(
                "fields",
                kubeflow("fields")
                        .with("/spec/executor", yaml(EVERY_FIELD))
                        .with("/spec/volumes", yaml("[{name: data, emptyDir: {}}]"))
                        .conf("spark.kubernetes.node.selector.pool", "any")
                        .conf("spark.kubernetes.executor.node.selector.pool", "other")
                        .conf("spark.kubernetes.scheduler.name", "other"));
        prepare("sizes", kubeflow("sizes").with("/spec/executor", yaml("""
                {cores: 2, coreRequest: 500m, coreLimit: "3", memory: 1g, memoryLimit: 2g, gpu: {name: a.io/gpu, quantity: 1}, javaOptions: -Da=b,
                 labels: {a: b}, annotations: {c: d}, sidecars: [{name: side, image: "side:1"}],
                 configMaps: [{name: rules, path: /rules}], secrets: [{name: keys, path: /keys}]}""")));
        prepare("variables", kubeflow("variables").with("/spec/executor", yaml("""
                envVars: {ROOT: /lake, MODE: early, PATHS: /a}
                envSecretKeyRefs: {LEVEL: {name: keys, key: level}}
                env:
                  - {name: SPARK_CONF_DIR, value: /etc/mine}
                  - {name: SPARK_LOCAL_DIRS, value: /tmp/scratch}
                  - {name: SPARK_USER, value: ada}
                  - {name: MODE, value: late}
                  - {name: LEVEL, value: plain}
                  - {name: PATHS, value: "$(PATHS):/b"}
                  - {name: OUTPUT, value: "$(ROOT)/$(SPARK_EXECUTOR_ID)/$(MODE)"}
                """)));
        prepare(
                "template",
                apache("template")
                        .with("/metadata/labels", Map.of("team", "application"))
                        .with("/spec/executorSpec/podTemplateSpec", yaml(TEMPLATE))
                        .conf("spark.decommission.enabled", "true"));

        build(home);

        JsonNode fields = executor("fields");
        yaml(EVERY_FIELD)
                .forEachEntry((name, value) -> assertHolds(
                        CONTAINER_FIELDS.contains(name)
                                ? container(fields).path(name)
                                : fields.at("/spec/" + POD_FIELDS.getOrDefault(name, name)),
                        value,
                        name));
        assertHolds(executor("sizes"), yaml("""
                metadata: {labels: {a: b}, annotations: {c: d, kubectl.kubernetes.io/default-container: spark-kubernetes-executor}}
                spec:
                  volumes: [{name: rules-vol, configMap: {name: rules}}, {name: keys-volume, secret: {secretName: keys}}]
                  containers:
                    - {name: side, image: "side:1"}
                    - name: spark-kubernetes-executor
                      resources: {requests: {cpu: 500m}, limits: {cpu: "3", memory: 2048Mi, a.io/gpu: "1"}}
                      volumeMounts: [{name: rules-vol, mountPath: /rules}, {name: keys-volume, mountPath: /keys}]
                      env: [{name: SPARK_EXECUTOR_CORES, value: "2"}, {name: SPARK_JAVA_OPT_0, value: -Da=b}]
                """), "sizes");
        assertThat(environment(executor("variables")))
                .containsAllEntriesOf(Map.of(
                        "SPARK_CONF_DIR",
                        "/etc/mine",
                        "SPARK_LOCAL_DIRS",
                        "/tmp/scratch",
                        "SPARK_USER",
                        "ada",
                        "MODE",
                        "late",
                        "LEVEL",
                        "plain",
                        "PATHS",
                        "/a:/b",
                        "OUTPUT",
                        "/lake/7/late"));
        assertHolds(executor("template"), yaml(TEMPLATE), "template");
    }

    /** Leaves the files of the application's driver in a folder. */
    private void prepare(String name, Manifest manifest) throws IOException {
        api.submit(manifest.script("manual"));
        api.await(namespace, name, DriverIT::isCreated);
        Map<String, String> files = cluster.client()
                .configMaps()
                .inNamespace(namespace)
                .withLabel("stoker.dev/application", name)
                .list()
                .getItems()
                .get(0)
                .getData();
        Path folder = Scratch.folder("executor");
        Files.writeString(folder.resolve("spark.properties"), files.get("spark.properties"));
        Files.writeString(folder.resolve("template.yml"), files.get("podspec-configmap-key"));
        folders.put(name, folder);
    }

    private void build(Path sparkHome) {
        List<String> command = new ArrayList<>(List.of(
                ChildProcess.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                sparkHome.resolve("jars/*").toString(),
                Artifacts.locate()
                        .root()
                        .resolve("system-tests/src/test/resources/spark/BuildExecutor.java")
                        .toString()));
        folders.values().forEach(folder -> command.add(folder.toString()));
        ProcessBuilder program = new ProcessBuilder(command);
        program.environment().keySet().removeIf(name -> name.matches("SPARK_.*|HADOOP_.*|KUBE.*"));
        program.environment().put("SPARK_LOCAL_IP", Ports.LOOPBACK);
        Programs.run(program, "").output();
    }

    private JsonNode executor(String name) throws IOException {
        String pod = Files.readString(folders.get(name).resolve("executor.json"));
        if (Cluster.isReal()) {
            cluster.client()
                    .pods()
                    .inNamespace(namespace)
                    .resource(cluster.client().getKubernetesSerialization().unmarshal(pod, Pod.class))
                    .dryRun()
                    .create();
        }
        return yaml(pod);
    }

    /** The variables as the kubelet leaves them: a later one wins, and refers only to earlier ones. */
    private static Map<String, String> environment(JsonNode pod) {
        Map<String, String> variables = new HashMap<>();
        for (JsonNode variable : container(pod).path("env")) {
            String label = variable.at("/valueFrom/fieldRef/fieldPath").asText().replaceAll(".*\\['|']", "");
            String value = Pattern.compile("\\$\\((\\w+)\\)")
                    .matcher(variable.path("value").asText())
                    .replaceAll(name -> Matcher.quoteReplacement(variables.getOrDefault(name.group(1), name.group())));
            variables.put(
                    variable.path("name").asText(),
                    variable.has("valueFrom")
                            ? pod.at("/metadata/labels").path(label).asText()
                            : value);
        }
        return variables;
    }

    /** All that is wanted is there. An item of a list is found by its name, or else by its place. */
    private static void assertHolds(JsonNode found, JsonNode wanted, String path) {
        wanted.forEachEntry((key, value) -> assertHolds(found.path(key), value, path + "/" + key));
        for (int i = 0; wanted.isArray() && i < wanted.size(); i++) {
            JsonNode name = wanted.get(i).path("name");
            JsonNode item = found.valueStream()
                    .filter(other -> name.isTextual() && other.path("name").equals(name))
                    .findAny()
                    .orElse(found.path(i));
            assertHolds(item, wanted.get(i), path + "/" + i);
        }
        if (wanted.isValueNode()) {
            assertThat(found.asText()).as(path).isEqualTo(wanted.asText());
        }
    }

    private static JsonNode container(JsonNode pod) {
        return pod.at("/spec/containers/" + (pod.at("/spec/containers").size() - 1));
    }

    private static JsonNode yaml(String text) throws IOException {
        return new YAMLMapper().readTree(text);
    }
}
