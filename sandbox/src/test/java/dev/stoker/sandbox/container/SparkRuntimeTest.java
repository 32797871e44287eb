package dev.stoker.sandbox.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.sandbox.container.CannotStartException.Obstacle;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkRuntimeTest {
    private static final KubernetesSerialization YAML = new KubernetesSerialization();
    private static final String JAR = "local:///opt/stoker/examples/stoker-examples.jar";
    private static final String DRIVER = """
            apiVersion: v1
            kind: Pod
            metadata: {name: pi-driver, namespace: team, labels: {team: data}}
            spec:
              containers:
              - name: spark
                command: [never-run]
                args: [driver, --properties-file, /opt/spark/conf/spark.properties, --class, Main, "%s",
                       "", "two words", "$$(TEAM)", "$(TEAM)", "$(UNKNOWN)", /data/in, "s3a://bucket/data"]
                envFrom: [{prefix: ALL_, secretRef: {name: keys}}]
                env:
                - {name: TEAM, valueFrom: {fieldRef: {fieldPath: "metadata.labels['team']"}}}
                - {name: KEY, valueFrom: {secretKeyRef: {name: keys, key: key}}}
                - {name: ABSENT, valueFrom: {configMapKeyRef: {name: none, key: key, optional: true}}}
                - {name: SPARK_CONF_DIR, value: /opt/spark/conf}
                volumeMounts:
                - {name: conf, mountPath: /opt/spark/conf}
                - {name: keys, mountPath: /etc/key.txt, subPath: key}
                - {name: data, mountPath: /data/}
              volumes:
              - {name: conf, configMap: {name: conf, items: [{key: properties, path: spark.properties}]}}
              - {name: keys, projected: {sources: [{secret: {name: keys}}]}}
              - {name: data, persistentVolumeClaim: {claimName: lake}}
            """.formatted(JAR);

    private final Map<String, Map<String, byte[]>> data = new HashMap<>();
    private Path folder;
    private PySpark pySpark;

    @BeforeEach
    void lay(@TempDir Path temporary) throws IOException {
        folder = Files.createDirectory(temporary.resolve("with space"));
        Files.createFile(folder.resolve("examples.jar"));
        data.put("keys", Map.of("key", bytes("hush")));
        settings("spark.jars=" + JAR);
    }

    @Test
    void argumentsAreExpandedAsByAKubeletAndTheirPathsAreRewritten() throws IOException {
        assertThat(prepare(DRIVER).command())
                .doesNotContain("never-run")
                .endsWith(
                        "local://" + folder.resolve("examples.jar").toUri().getRawPath(),
                        "",
                        "two words",
                        "$(TEAM)",
                        "data",
                        "$(UNKNOWN)",
                        folder.resolve("claims/team/lake/in").toString(),
                        "s3a://bucket/data");
    }

    @Test
    void variablesAndFilesComeFromTheirSources() throws IOException {
        assertThat(prepare(DRIVER).environment())
                .containsEntry("KEY", "hush")
                .containsEntry("ALL_key", "hush")
                .containsEntry(
                        "SPARK_CONF_DIR",
                        folder.resolve("pod/root/opt/spark/conf").toString())
                .doesNotContainKeys("ABSENT", "PWD");
        assertThat(folder.resolve("pod/root/etc/key.txt")).hasContent("hush");
    }

    @Test
    void theDriverGetsItsMemoryItsOptionsAndSettingsForThisMachine() throws IOException {
        settings("""
                spark.driver.memory=2gb
                spark.driver.extraJavaOptions=-XX:+UseG1GC -Dname="a b" -Dkey=/etc/key.txt
                spark.driver.host=pi-driver-svc.team.svc
                spark.kubernetes.executor.podTemplateFile=/opt/spark/conf/template.yml
                spark.kubernetes.executor.volumes.emptyDir.d.mount.path=/data
                """);

        assertThat(prepare(DRIVER).command())
                .contains("-Xmx2g", "-XX:+UseG1GC", "-Dname=a b", "-Dkey=" + folder.resolve("pod/root/etc/key.txt"))
                .doesNotContain("-XX:+UseSerialGC");
        Properties written = new Properties();
        written.load(new StringReader(Files.readString(folder.resolve("pod/spark.properties"))));
        assertThat(written)
                .containsEntry("spark.driver.host", "127.0.0.1")
                .containsEntry("spark.kubernetes.driver.master", "https://127.0.0.1:1")
                .containsEntry(
                        "spark.kubernetes.executor.podTemplateFile", folder + "/pod/root/opt/spark/conf/template.yml")
                .containsEntry("spark.kubernetes.executor.volumes.emptyDir.d.mount.path", "/data");
    }

    @Test
    void whatIsMissingMayStillCome() {
        assertRefused(
                DRIVER.replace("key: key}}}", "key: other}}}"), Obstacle.ENVIRONMENT, "key other in secret \"keys\"");
        data.remove("conf");
        assertRefused(DRIVER, Obstacle.VOLUME, "configmap \"conf\" not found");
    }

    @Test
    void whatCanNeverRunNamesTheCure() {
        String stock = "local:///opt/spark/examples/jars/spark-examples.jar";
        assertRefused(
                DRIVER.replace(JAR, stock), Obstacle.UNSUPPORTED, "examples are not on Maven Central. Set SPARK_HOME");
        assertRefused(
                DRIVER.replace(JAR, "local:///app/job.jar"), Obstacle.UNSUPPORTED, "no /app/job.jar on this machine");
        assertRefused(
                DRIVER.replace("Main", "org.apache.spark.deploy.PythonRunner"), Obstacle.UNSUPPORTED, "no PySpark");
        assertRefused(
                DRIVER.replace("persistentVolumeClaim: {claimName: lake}", "nfs: {path: /}"),
                Obstacle.UNSUPPORTED,
                "cannot mount volume data");
    }

    @Test
    void aSparkDownloadBringsItsOwnExamples() throws IOException {
        Path jar = Files.createFile(Files.createDirectories(folder.resolve("spark/examples/jars"))
                .resolve("spark-examples_2.13-4.0.1.jar"));
        assertThat(prepare(DRIVER.replace(JAR, "/opt/spark/examples/jars/spark-examples.jar"))
                        .command())
                .contains(jar.toString());
    }

    @Test
    void noFileIsWrittenOutsideThePodsFolder() {
        assertRefused(
                DRIVER.replace("path: spark.properties", "path: ../../../../../out"),
                Obstacle.UNSUPPORTED,
                "leaves its volume");
        assertRefused(DRIVER.replace("/etc/key.txt", "/../../out"), Obstacle.UNSUPPORTED, "leaves its volume");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    private ProcessBuilder prepare(String manifest) throws IOException {
        Pod pod = YAML.unmarshal(manifest, Pod.class);
        SparkImages image = new SparkImages(
                new SparkImage(folder.resolve("spark"), folder.resolve("examples.jar"), null),
                () -> Optional.ofNullable(pySpark),
                folder);
        PodData objects = (kind, namespace, name) -> Optional.ofNullable(data.get(name));
        return new SparkRuntime(
                        image,
                        objects,
                        folder.resolve("claims"),
                        folder.resolve("kubeconfig"),
                        "https://127.0.0.1:1",
                        null)
                .prepare(pod, pod.getSpec().getContainers().get(0), folder.resolve("pod"));
    }

    private void assertRefused(String manifest, Obstacle obstacle, String message) {
        assertThatThrownBy(() -> prepare(manifest))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(CannotStartException.class, e -> assertThat(e.obstacle())
                        .isEqualTo(obstacle));
    }

    private void settings(String properties) {
        data.put("conf", Map.of("properties", bytes(properties)));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    @Test
    void aPythonProgramAndItsExecutorsRunOnThePySparkThatWasFound() throws IOException {
        pySpark = new PySpark(folder.resolve("pyspark"), folder.resolve("venv/bin/python3"));

        ProcessBuilder python = prepare(DRIVER.replace("Main", "org.apache.spark.deploy.PythonRunner"));

        assertThat(python.environment())
                .containsEntry("SPARK_HOME", pySpark.home().toString())
                .containsEntry("PYSPARK_PYTHON", pySpark.python().toString());
        assertThat(folder.resolve("pod/spark.properties"))
                .content()
                .contains("spark.executorEnv." + SparkCommand.PYTHON_MARK);
        assertThat(prepare(DRIVER).environment())
                .containsEntry("SPARK_HOME", folder.resolve("spark").toString());
    }
}
