package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import dev.stoker.spec.Workload.Language;
import dev.stoker.submitter.spark.UnbuildableException;
import dev.stoker.submitter.testing.Workloads;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DriverFactoryTest {
    private static final String DNS_LABEL = "[a-z]([-a-z0-9]{0,61}[a-z0-9])?";

    @Test
    void aPlainDriverIsAPodAServiceAndAConfigMap() {
        Built built = Built.from(workload().arguments("10"));

        assertThat(built.owned())
                .extracting(object -> object.path("kind").asText())
                .containsExactly("Service", "ConfigMap");
        assertThat(built.pod().at("/metadata/name").asText()).isEqualTo("pi-driver");
        assertThat(built.pod().at("/metadata/labels/spark-version").asText()).isEqualTo("3.5.7");
        assertThat(built.pod().at("/spec/enableServiceLinks").asBoolean(true)).isFalse();
        assertThat(built.container().path("terminationMessagePolicy").asText()).isEqualTo("FallbackToLogsOnError");
        assertThat(built.arguments())
                .containsExactly(
                        "driver",
                        "--properties-file",
                        "/opt/spark/conf/spark.properties",
                        "--class",
                        "org.example.Main",
                        "local:///app.jar",
                        "10");
        assertThat(built.properties())
                .containsEntry("spark.jars", "local:///app.jar")
                .containsEntry("spark.jars.ivy", "/tmp/.ivy2")
                .containsEntry("spark.app.id", built.driver().sparkApplicationId())
                .containsEntry("spark.kubernetes.executor.label.stoker.dev/uid", "uid-1")
                .containsEntry(
                        "spark.driver.host", JsonEdits.nameOf(built.owned().get(0)) + ".team.svc");
        assertThat(built.executorTemplate()
                        .at("/metadata/annotations")
                        .path(PodMarks.CONTAINER)
                        .asText())
                .isEqualTo("spark-kubernetes-executor");
        assertThat(built.driver().toString()).doesNotContain("stand-in", "kerberos");
    }

    @Test
    void buildingTwiceGivesTheSameOwnedObjectsAndAnotherAttemptSharesNoName() {
        Workloads workload = workload().disruptionBudget().exposure(true, "{spec: {type: NodePort}}", null, "ui.test");
        AttemptId next = new AttemptId("team", "pi", "uid-1", 2);

        assertThat(Built.from(workload).owned()).isEqualTo(Built.from(workload).owned());
        assertThat(new Built(Workloads.FACTORY.build(next, workload.of(next)))
                        .owned().stream().map(JsonEdits::nameOf))
                .doesNotContainAnyElementsOf(Built.from(workload).owned().stream()
                        .map(JsonEdits::nameOf)
                        .toList());
    }

    @Test
    void derivedNamesAndLabelsAreValidAndDistinctForAnyApplicationName() {
        Random random = new Random(3);
        Set<String> services = new HashSet<>();
        for (int length = 1; length <= 63; length++) {
            StringBuilder name = new StringBuilder();
            for (int i = 0; i < length; i++) {
                boolean edge = i == 0 || i == length - 1 || !Character.isLetterOrDigit(name.charAt(i - 1));
                name.append("a7-.".charAt(random.nextInt(edge ? 2 : 4)));
            }
            AttemptId id = new AttemptId("team", name.toString(), "uid-" + length, 1);
            Built built = new Built(Workloads.FACTORY.build(
                    id,
                    workload()
                            .disruptionBudget()
                            .exposure(true, "{spec: {type: NodePort}}", null, "ui.test")
                            .of(id)));

            assertThat(built.owned())
                    .allSatisfy(object -> assertThat(JsonEdits.nameOf(object)).matches(DNS_LABEL));
            assertThat(built.pod().at("/metadata/labels"))
                    .allSatisfy(value -> assertThat(value.asText()).matches("\\p{Alnum}([-.\\w]{0,61}\\p{Alnum})?"));
            assertThat(services.add(JsonEdits.nameOf(built.owned().get(0)))).isTrue();
        }
    }

    @Test
    void argumentsAreEscapedOnlyWhereTheKubeletWouldChangeThem() {
        Built built = Built.from(workload().arguments("two words", "", "$(HOME)", "$$", "$$(X)", "$5 ${y}", "--class"));

        assertThat(built.arguments()).endsWith("two words", "", "$$(HOME)", "$$$", "$$$$(X)", "$5 ${y}", "--class");
    }

    @Test
    void dependenciesPassToTheDriverAndAPathMeansInsideTheContainer() {
        Built built = Built.from(workload()
                .main(Language.JVM, "file:///my app.jar")
                .conf("spark.jars", "s3a://bucket/*.jar, /lib/a.jar,cos://<bucket>/b.jar")
                .conf("spark.archives", "file:/env.tgz#env")
                .conf("spark.jars.packages", "org.example:lib:1")
                .conf("spark.kubernetes.file.upload.path", "s3a://bucket/uploads"));

        assertThat(built.properties())
                .containsEntry(
                        "spark.jars",
                        "s3a://bucket/*.jar,local:///lib/a.jar,cos://<bucket>/b.jar,local:///my%20app.jar")
                .containsEntry("spark.archives", "local:///env.tgz#env")
                .containsEntry("spark.jars.packages", "org.example:lib:1");
    }

    @Test
    void pythonGetsItsRunnerItsOverheadAndNoInterpreterThatItDidNotAskFor() {
        Built built = Built.from(workload().main(Language.PYTHON, "/app.py"));
        Built own = Built.from(workload().main(Language.PYTHON, "/app.py").conf("spark.pyspark.python", "py3"));

        assertThat(built.arguments()).endsWith("org.apache.spark.deploy.PythonRunner", "local:///app.py");
        assertThat(built.container().at("/resources/limits/memory").asText()).isEqualTo("1433Mi");
        assertThat(built.properties()).doesNotContainKeys("spark.jars", "spark.pyspark.python");
        assertThat(built.pod().toString()).doesNotContain("PYSPARK");
        assertThat(own.variable("PYSPARK_DRIVER_PYTHON").path("value").asText()).isEqualTo("py3");
    }

    @Test
    void rAndAClassWithoutAJarGetTheirCommands() {
        assertThat(Built.from(workload().main(Language.R, "local:///a.R")).arguments())
                .endsWith("org.apache.spark.deploy.RRunner", "local:///a.R");
        assertThat(Built.from(workload().main(Language.JVM, null)).arguments())
                .endsWith("org.example.Main", "spark-internal");
    }

    @Test
    void aTemplateKeepsWhatItSaysAndGetsSparksAdditions() {
        Built built = Built.from(workload()
                .conf("spark.kubernetes.driverEnv.SPARK_CONF_DIR", "/etc/spark/conf")
                .driver("""
                        metadata: {name: ignored, labels: {team: data}}
                        spec:
                          enableServiceLinks: true
                          fieldOfALaterRelease: 1
                          volumes: [{name: spark-local-dir-ssd, emptyDir: {}}]
                          containers:
                          - name: main
                            env: [{name: FIRST, value: "1"}]
                            resources: {limits: {nvidia.com/gpu: 1}}
                            volumeMounts: [{name: spark-local-dir-ssd, mountPath: /ssd}]
                          - {name: sidecar, image: proxy}
                        """, "main", null));

        assertThat(built.pod().at("/metadata/name").asText()).isEqualTo("pi-driver");
        assertThat(built.pod().at("/metadata/labels/team").asText()).isEqualTo("data");
        assertThat(built.pod()
                        .at("/metadata/annotations")
                        .path(PodMarks.CONTAINER)
                        .asText())
                .isEqualTo("main");
        assertThat(built.pod().at("/spec/enableServiceLinks").asBoolean()).isTrue();
        assertThat(built.pod().path("spec").has("fieldOfALaterRelease")).isTrue();
        assertThat(built.pod().at("/spec/containers"))
                .extracting(c -> c.path("name").asText())
                .containsExactly("sidecar", "main");
        assertThat(built.container().at("/env/0/name").asText()).isEqualTo("FIRST");
        assertThat(built.container().at("/resources/limits")).isEqualTo(yaml("{nvidia.com/gpu: 1, memory: 1408Mi}"));
        assertThat(built.variable("SPARK_LOCAL_DIRS").path("value").asText()).isEqualTo("/ssd");
        assertThat(built.variable("SPARK_CONF_DIR").path("value").asText()).isEqualTo("/etc/spark/conf");
        assertThat(built.pod().toString()).doesNotContain("spark-local-dir-1");
    }

    @Test
    void theManifestOverridesTheOperatorsDefaults() {
        DriverFactory factory = new DriverFactory(new DriverDefaults(
                "stoker",
                Map.of(
                        "spark.a",
                        "default",
                        "spark.b",
                        "default",
                        "spark.kubernetes.authenticate.driver.serviceAccountName",
                        "spark"),
                null,
                null));
        Built plain =
                new Built(factory.build(PI, workload().conf("spark.b", "own").of(PI)));
        Built templated = new Built(factory.build(
                PI,
                workload()
                        .driver("{spec: {serviceAccountName: mine}}", "main", null)
                        .of(PI)));

        assertThat(plain.properties()).containsEntry("spark.a", "default").containsEntry("spark.b", "own");
        assertThat(plain.pod().at("/spec/serviceAccountName").asText()).isEqualTo("spark");
        assertThat(templated.pod().at("/spec/serviceAccountName").asText()).isEqualTo("mine");
    }

    @Test
    void aManifestCannotChangeWhoseThePodsAre() {
        Built built = Built.from(workload()
                .conf("spark.kubernetes.namespace", "other")
                .conf("spark.kubernetes.driver.label.stoker.dev/uid", "other")
                .conf("spark.kubernetes.executor.label.stoker.dev/attempt", "9"));

        assertThat(built.pod().at("/metadata/labels").path(PodMarks.UID).asText())
                .isEqualTo("uid-1");
        assertThat(built.owned())
                .allMatch(object -> object.at("/metadata/namespace").asText().equals("team"));
        assertThat(built.properties())
                .containsEntry("spark.kubernetes.namespace", "team")
                .containsEntry("spark.kubernetes.executor.label.stoker.dev/attempt", "1");
    }

    @Test
    void anySettingSurvivesThePropertiesFile() {
        String value = "line one\nline two \\ = : # ü 日本";

        assertThat(Built.from(workload().conf("spark.odd key", value)).properties())
                .containsEntry("spark.odd key", value);
    }

    @Test
    void memoryLimitsReachBothRoles() {
        Built built = Built.from(workload()
                .conf("spark.executor.memory", "2g")
                .conf("spark.memory.offHeap.enabled", "true")
                .conf("spark.memory.offHeap.size", "512m")
                .driver("{}", "d", "2Gi")
                .executor("{}", "e", "4Gi"));

        assertThat(built.container().path("resources"))
                .isEqualTo(yaml("{limits: {memory: 2Gi}, requests: {cpu: '1', memory: 1408Mi}}"));
        assertThat(built.properties()).containsEntry("spark.executor.memoryOverhead", "1536m");
        assertThatThrownBy(workload().driver("{}", "d", "1Gi")::build)
                .hasMessage("driver.memoryLimit: expected at least 1408Mi, the memory with its overhead, found 1Gi");
    }

    @Test
    void claimsConfigMapsAndTheBudgetAreAmongTheOwnedObjects() {
        String volume = "spark.kubernetes.driver.volumes.persistentVolumeClaim.data.";
        Built built = Built.from(workload()
                .configMap("pi-prom-conf")
                .disruptionBudget()
                .conf("spark.driver.resource.gpu.amount", "1")
                .conf("spark.driver.resource.gpu.vendor", "nvidia.com")
                .conf(volume + "mount.path", "/data")
                .conf(volume + "options.claimName", "OnDemand")
                .conf(volume + "options.storageClass", "fast")
                .conf(volume + "options.sizeLimit", "1Gi"));

        assertThat(built.pod().toString())
                .contains(JsonEdits.nameOf(built.all("PersistentVolumeClaim").get(0)), "nvidia.com/gpu");
        assertThat(built.all("ConfigMap").get(0).at("/data/file").asText()).isEqualTo("text");
        assertThat(built.all("PodDisruptionBudget")
                        .get(0)
                        .at("/spec/selector/matchLabels/spark-app-selector")
                        .asText())
                .isEqualTo(built.driver().sparkApplicationId());
    }

    @ParameterizedTest
    @CsvSource({
        "spark.driver.memory, lots, lots",
        "spark.driver.cores, half, spark.driver.cores",
        "spark.ui.port, x, spark.ui.port",
        "spark.driver.port, x, spark.driver.port",
        "spark.driver.memoryOverheadFactor, -1, spark.driver.memoryOverheadFactor",
        "spark.kubernetes.driver.service.ipFamilies, IPv5, spark.kubernetes.driver.service.ipFamilies",
        "spark.kubernetes.driver.label.spark-role, boss, reserved",
        "spark.driver.bindAddress, 127.0.0.1, spark.driver.bindAddress",
        "spark.driver.resource.gpu.amount, 1, vendor",
        "spark.kerberos.principal, me, keytab",
        "spark.kubernetes.driver.secretKeyRef.X, no-key, name:key",
        "spark.kubernetes.executor.volumes.emptyDir.v.options.medium, Memory, mount.path"
    })
    void whatSparkRefusesIsRefusedInItsWords(String key, String value, String words) {
        assertThatThrownBy(workload().conf(key, value)::build)
                .isInstanceOf(UnbuildableException.class)
                .hasMessageContaining(words);
    }
}
