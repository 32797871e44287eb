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
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.SystemTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;

/** Gives the same settings to Spark's own {@code spark-submit} and to Stoker, and compares every field of the drivers. */
class DifferentialIT extends SystemTest {
    /** All that may differ, as patterns of paths. docs/driver.md has the same list in words. */
    private static final List<String> INTENDED = List.of(
            // Stoker's marks, and the labels by which the two operators' users select pods.
            ".*[/.](stoker\\.dev|sparkoperator\\.k8s\\.io|spark\\.operator)/[-a-z]+",
            // The defaults that spare known trouble.
            "(pod|template)/spec/enableServiceLinks",
            "(pod|template)/spec/containers/[-a-z]+/terminationMessagePolicy",
            "properties/spark.jars.ivy",
            // One ConfigMap with a fixed name holds both files.
            "pod/spec/volumes/(spark-conf-volume-driver|pod-template-volume)/configMap/(name|items/0/mode)",
            // What describes the submitting machine.
            "properties/spark.(master|app.submitTime|kubernetes.submission.waitAppCompletion)",
            "properties/spark.kubernetes.driver.podTemplateFile",
            // The name of the Spark container is always stated.
            "properties/spark.kubernetes.(driver|executor).podTemplateContainerName");

    /** Stoker gives executors a template also where the manifest has none, to carry the defaults. */
    private static final List<String> WITHOUT_EXECUTOR_TEMPLATE = List.of(
            "template/.*",
            "properties/spark.kubernetes.executor.podTemplateFile",
            "pod/spec/(containers/[-a-z]+/volumeMounts|volumes)(/pod-template-volume/.*)?");

    /** Without a proxy user it is the submitting machine's. The driver hands a {@code file:} URI to its executors. */
    private static final List<String> USER_AND_MODULES =
            List.of("pod/spec/containers/[-a-z]+/env/SPARK_USER/value", "properties/spark.submit.pyFiles");

    private static final String DRIVER_TEMPLATE = """
            metadata: {labels: {team: data}, annotations: {note: kept}}
            spec:
              tolerations: [{key: spot, operator: Exists}]
              volumes: [{name: spark-local-dir-fast, emptyDir: {}}]
              initContainers: [{name: prepare, image: busybox}]
              containers:
              - name: main
                env: [{name: FROM_TEMPLATE, value: "1"}]
                ports: [{name: metrics, containerPort: 8090}]
                resources: {limits: {memory: 1Mi}, requests: {cpu: 1m}}
                volumeMounts: [{name: spark-local-dir-fast, mountPath: /fast}]
              - {name: sidecar, image: proxy}
            """;

    private static final String EXECUTOR_TEMPLATE = """
            apiVersion: v1
            kind: Pod
            spec:
              nodeSelector: {disk: ssd}
              containers: [{name: worker, env: [{name: FROM_TEMPLATE, value: "2"}]}]
            """;

    private final Map<String, String> conf = new TreeMap<>(Map.of(
            "spark.kubernetes.container.image", Manifest.IMAGE,
            "spark.kubernetes.authenticate.driver.serviceAccountName", "spark",
            "spark.kubernetes.driver.annotation.test.stoker.dev/script", "run",
            "spark.kubernetes.driver.pod.name", "same-driver",
            "spark.driver.memory", "600m"));

    @BeforeAll
    static void needsServerSideApply() {
        Cluster.assumeReal();
    }

    @Scenario
    void aJvmApplicationWithTemplatesVolumesAndSecrets() throws IOException {
        String volumes = "spark.kubernetes.driver.volumes.";
        conf.putAll(Map.of(
                "spark.kubernetes.driver.podTemplateContainerName", "main",
                "spark.kubernetes.executor.podTemplateContainerName", "worker",
                "spark.kubernetes.driver.secrets.keys", "/keys",
                "spark.kubernetes.driver.secretKeyRef.DB", "keys:db",
                "spark.kubernetes.driverEnv.MODE", "fast",
                "spark.kubernetes.driver.limit.cores", "2",
                "spark.kubernetes.driver.service.annotation.note", "kept",
                "spark.kubernetes.container.image.pullSecrets", "registry",
                "spark.jars", "local:///lib/a.jar,local:///lib/b.jar"));
        conf.put(volumes + "emptyDir.cache.mount.path", "/cache");
        conf.put(volumes + "emptyDir.cache.options.sizeLimit", "1Gi");
        conf.put(volumes + "hostPath.host.mount.path", "/host");
        conf.put(volumes + "hostPath.host.options.path", "/srv");
        JsonNode driver = new YAMLMapper().readTree(DRIVER_TEMPLATE);
        JsonNode executor = new YAMLMapper().readTree(EXECUTOR_TEMPLATE);
        Manifest manifest = manifest(Manifest.JAR)
                .with("/spec/mainClass", "dev.stoker.examples.Pi")
                .with("/spec/proxyUser", "analyst")
                .with("/spec/driverSpec/podTemplateSpec", driver)
                .with("/spec/executorSpec/podTemplateSpec/spec", executor.get("spec"));
        Path folder = Scratch.folder("templates");
        conf.put(
                "spark.kubernetes.driver.podTemplateFile",
                Files.writeString(folder.resolve("driver.yaml"), "apiVersion: v1\nkind: Pod\n" + DRIVER_TEMPLATE)
                        .toString());
        conf.put(
                "spark.kubernetes.executor.podTemplateFile",
                Files.writeString(folder.resolve("executor.yaml"), EXECUTOR_TEMPLATE)
                        .toString());

        assertSameDriver(
                manifest, List.of(), "--proxy-user", "analyst", "--class", "dev.stoker.examples.Pi", Manifest.JAR);
    }

    @Scenario
    void aPythonApplicationWithDynamicAllocation() throws IOException {
        conf.putAll(Map.of(
                "spark.dynamicAllocation.enabled", "true",
                "spark.dynamicAllocation.maxExecutors", "5",
                "spark.dynamicAllocation.shuffleTracking.enabled", "true",
                "spark.submit.pyFiles", "local:///lib/shared.zip",
                "spark.files", "local:///etc/app.conf",
                "spark.pyspark.driver.python", "python3.12",
                "spark.driver.memory", "2g",
                "spark.hadoop.fs.s3a.path.style.access", "true"));

        assertSameDriver(
                manifest("local:///app.py").with("/spec/mainClass", "org.apache.spark.deploy.PythonRunner"),
                Stream.concat(WITHOUT_EXECUTOR_TEMPLATE.stream(), USER_AND_MODULES.stream())
                        .toList(),
                "local:///app.py");
    }

    private Manifest manifest(String mainFile) {
        Manifest manifest = apache("same")
                .annotation("stoker.dev/operator-defaults", "false")
                .with("/spec/jars", null)
                .with("/spec/mainApplicationFile", mainFile)
                .with("/spec/driverArgs", List.of("two words", "", "--flag"));
        conf.forEach(manifest::conf);
        return manifest;
    }

    private void assertSameDriver(Manifest manifest, List<String> alsoIntended, String... options) throws IOException {
        api.submit(manifest);
        String reference = cluster.newNamespace();
        sparkSubmit(reference, options);
        api.await(namespace, "same", DriverIT::isCreated);

        Map<String, String> ours = Leaves.of(cluster.client(), namespace);
        Map<String, String> sparks = Leaves.of(cluster.client(), reference);
        cluster.client().pods().inNamespace(reference).delete();

        assertThat(sparks).hasSizeGreaterThan(100);
        assertThat(Stream.concat(ours.keySet().stream(), sparks.keySet().stream())
                        .distinct()
                        .filter(path -> !Objects.equals(ours.get(path), sparks.get(path)))
                        .filter(path -> Stream.concat(INTENDED.stream(), alsoIntended.stream())
                                .noneMatch(path::matches))
                        .map(path ->
                                path + ": spark-submit has " + sparks.get(path) + ", Stoker has " + ours.get(path)))
                .isEmpty();
    }

    private void sparkSubmit(String target, String... options) {
        List<String> command = new ArrayList<>(List.of(
                ChildProcess.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                Artifacts.locate().sparkHome().resolve("jars/*").toString(),
                "org.apache.spark.deploy.SparkSubmit",
                "--master=k8s://" + cluster.client().getMasterUrl(),
                "--deploy-mode=cluster",
                "--name=same",
                "--conf=spark.kubernetes.namespace=" + target,
                "--conf=spark.kubernetes.submission.waitAppCompletion=false"));
        conf.forEach((key, value) -> command.add("--conf=" + key + "=" + value));
        command.addAll(List.of(options));
        command.addAll(List.of("two words", "", "--flag"));
        ProcessBuilder program = new ProcessBuilder(command);
        program.environment().keySet().removeIf(name -> name.matches("(PY)?SPARK_.*|HADOOP_.*"));
        program.environment().put("KUBECONFIG", cluster.kubeconfig().toString());
        program.environment().put("SPARK_LOCAL_IP", Ports.LOOPBACK);
        Programs.run(program, "").output();
    }
}
