package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.FACTORY;
import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.AttemptId;
import dev.stoker.submitter.testing.Workloads;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** From a manifest's text to its driver, which must be the one that its own system made. */
class ManifestToDriverTest {
    private static final String KUBEFLOW = "sparkoperator.k8s.io/v1beta2";
    private static final String APACHE = "spark.apache.org/v1";

    private static Built built(String apiVersion, String spec) {
        return new Built(FACTORY.build(PI, Workloads.read(apiVersion, spec, null)));
    }

    @Test
    void envAndSidecarsComeAfterSparksAndATemplatesBefore() {
        Built built = Built.kubeflow("""
                driver:
                  envVars: {ROOT: /lake}
                  envSecretKeyRefs: {KEY: {name: s, key: k}}
                  env: [{name: SPARK_USER, value: ada}, {name: INPUT, value: $(ROOT)/in}, {name: SPARK_CONF_DIR, value: /mine}]
                  sidecars: [{name: late, image: a}, {name: early, image: a}]
                  template: {spec: {containers: [{name: early, image: a}, {name: spark-kubernetes-driver, env: [{name: FIRST}]}]}}
                """);

        assertThat(built.container().path("env").valueStream().map(variable -> variable.path("name")
                        .asText()))
                .startsWith("FIRST")
                .contains("ROOT", "KEY")
                .endsWith("SPARK_LOCAL_DIRS", "SPARK_USER", "INPUT", "SPARK_CONF_DIR");
        assertThat(built.variable("SPARK_USER").path("value").asText()).isEqualTo("ada");
        assertThat(built.pod().at("/spec/containers"))
                .extracting(container -> container.path("name").asText())
                .containsExactly("early", "spark-kubernetes-driver", "late");
    }

    @Test
    void theKubeletFillsVariablesInArgumentsExceptForWatsonx() {
        assertThat(Built.kubeflow("arguments: ['$(DAY)', '$$']").arguments()).endsWith("$(DAY)", "$$");
        assertThat(built(APACHE, "{mainClass: a.Main, driverArgs: ['$(DAY)']}").arguments())
                .endsWith("$(DAY)");
        assertThat(new Built(FACTORY.build(
                                PI,
                                Workloads.read(
                                        "application_details: {application: /a.py, arguments: ['$(DAY)']}", null)))
                        .arguments())
                .endsWith("$$(DAY)");
    }

    @Test
    void aRolesSelectorAndSchedulerGoBeforeThoseOfBothRoles() {
        for (String both : List.of(
                "nodeSelector: {pool: any, zone: a}\nsparkConf: {spark.kubernetes.scheduler.name: other}",
                "sparkConf: {spark.kubernetes.node.selector.pool: any, spark.kubernetes.node.selector.zone: a, spark.kubernetes.driver.scheduler.name: other}")) {
            Built built = Built.kubeflow(both + "\ndriver: {nodeSelector: {pool: calm}, schedulerName: mine}");

            assertThat(built.pod().at("/spec/nodeSelector")).isEqualTo(yaml("{pool: calm, zone: a}"));
            assertThat(built.pod().at("/spec/schedulerName").asText()).isEqualTo("mine");
            assertThat(built.executorTemplate().at("/spec/nodeSelector/pool").asText())
                    .isEqualTo("any");
        }
    }

    @Test
    void noDefaultSettingGoesBeforeAField() {
        DriverFactory factory = new DriverFactory(new DriverDefaults(
                "stoker",
                Map.of(
                        "spark.kubernetes.node.selector.pool",
                        "any",
                        "spark.executorEnv.A",
                        "default",
                        "spark.authenticate",
                        "false"),
                null,
                null));

        Built built = new Built(factory.build(
                PI,
                Workloads.kubeflow("driver: {nodeSelector: {pool: calm}}\nexecutor: {env: [{name: A, value: own}]}")));

        assertThat(built.pod().at("/spec/nodeSelector/pool").asText()).isEqualTo("calm");
        assertThat(built.properties())
                .containsEntry("spark.kubernetes.node.selector.pool", "any")
                .doesNotContainKey("spark.executorEnv.A");
        assertThat(new Built(factory.build(PI, Workloads.read(APACHE, "mainClass: a.Main", null))).properties())
                .containsEntry("spark.authenticate", "false");
    }

    @Test
    void theDriverRunsAsTheProxyUser() {
        Built built = Built.kubeflow("proxyUser: ada");

        assertThat(built.arguments()).containsSequence("--proxy-user", "ada");
        assertThat(built.variable("SPARK_USER").path("value").asText()).isEqualTo("ada");
    }

    @Test
    void anotherContainerCanShareAVolumeThatSparkMakesOrHaveOneAlone() {
        Built built = Built.kubeflow("""
                volumes: [{name: spark-local-dir-1, emptyDir: {}}, {name: own, emptyDir: {}}]
                driver:
                  initContainers: [{name: i, image: a, volumeMounts: [{name: spark-local-dir-1, mountPath: /a}, {name: own, mountPath: /b}]}]
                """);

        assertThat(built.pod().at("/spec/volumes"))
                .extracting(volume -> volume.path("name").asText())
                .containsOnlyOnce("spark-local-dir-1", "own");
    }

    @Test
    void anApacheDriverHasItsOperatorsSecurityDefaultsUnlessItSaysOtherwise() {
        Built plain = built(APACHE, "mainClass: a.Main");
        Built own = built(APACHE, """
                mainClass: a.Main
                sparkConf: {spark.authenticate: false, spark.dynamicAllocation.enabled: true}
                driverSpec:
                  podTemplateSpec:
                    spec:
                      initContainers: [{name: i, image: a}, {name: root, image: a, securityContext: {privileged: true}}]
                      containers: [{securityContext: {allowPrivilegeEscalation: true}}]
                """);

        assertThat(plain.properties())
                .containsEntry("spark.authenticate", "true")
                .containsEntry("spark.io.encryption.enabled", "true")
                .containsEntry("spark.kubernetes.executor.deleteOnTermination", "false");
        assertThat(plain.container().path("securityContext")).isEqualTo(yaml("allowPrivilegeEscalation: false"));
        assertThat(own.properties())
                .containsEntry("spark.authenticate", "false")
                .doesNotContainKey("spark.kubernetes.executor.deleteOnTermination");
        assertThat(own.pod().at("/spec/initContainers").findValues("securityContext"))
                .containsExactly(yaml("allowPrivilegeEscalation: false"), yaml("privileged: true"));
        assertThat(own.container().path("securityContext")).isEqualTo(yaml("allowPrivilegeEscalation: true"));
        assertThat(Built.kubeflow("").properties()).doesNotContainKey("spark.authenticate");
    }

    @Test
    void aScriptKeepsItsTypeWhateverItsUriEndsIn() {
        assertThat(built(KUBEFLOW, "mainApplicationFile: https://files.test/app.py?v=2")
                        .arguments())
                .endsWith("org.apache.spark.deploy.PythonRunner", "https://files.test/app.py?v=2#main.py");
        assertThat(built(KUBEFLOW, "{type: R, mainApplicationFile: /bin/report}")
                        .arguments())
                .endsWith("org.apache.spark.deploy.RRunner", "local:///bin/report#main.R");
    }

    @Test
    void aJarMayNameItsOwnMainClass() {
        Built built = built(KUBEFLOW, "mainApplicationFile: local:///a.jar");

        assertThat(built.arguments()).endsWith("/opt/spark/conf/spark.properties", "file:///a.jar");
        assertThat(built.properties()).containsEntry("spark.jars", "local:///a.jar");
    }

    @Test
    void theDriverHandsPythonModulesOfTheImageToItsExecutors() {
        assertThat(Built.kubeflow("deps: {pyFiles: [/a.py, 'local:///b.zip', 'local:///folder', 's3a://b/c.py']}")
                        .properties())
                .containsEntry("spark.submit.pyFiles", "file:///a.py,file:///b.zip,local:///folder,s3a://b/c.py");
    }

    @Test
    void servicesAndIngressesHaveKubeflowsNames() {
        Built built = Built.kubeflow("""
                sparkConf: {spark.ui.port: 4050}
                sparkUIOptions: {serviceType: NodePort}
                driverIngressOptions: [{servicePort: 15002, ingressURLFormat: 'apps.test/{{$appId}}'}]
                """);

        assertThat(built.owned())
                .extracting(JsonEdits::nameOf)
                .contains("pi-ui-svc", "pi-driver-15002", "pi-ing-15002");
        assertThat(built.all("Service").get(1).at("/spec/ports/0/name").asText())
                .isEqualTo("driver-ing-15002");
        assertThat(built.all("Service").get(2).at("/spec/ports"))
                .isEqualTo(yaml("[{name: spark-driver-ui-port, port: 4040, targetPort: 4050}]"));
        assertThat(built.all("Ingress").get(0).findValue("path").asText())
                .startsWith("/" + built.driver().sparkApplicationId());
        assertThat(built.driver().later()).isNull();
    }

    @Test
    void aPlainUiServiceWaitsForTheDriverAndALongNameIsCutAsByKubeflow() {
        DriverObjects driver = FACTORY.build(new AttemptId("team", "n".repeat(60), "uid", 1), Workloads.kubeflow(""));

        assertThat(driver.attachments()).hasSize(1);
        assertThat(driver.later().ui().service()).isEqualTo("n".repeat(47) + "-cfe3f617-ui-svc");
        assertThat(Built.kubeflow("sparkConf: {spark.ui.enabled: false}")
                        .driver()
                        .later())
                .isNull();
    }

    @Test
    void aGangCountsNativeSidecarsAndInitContainersAsKubernetesDoes() {
        Built built = Built.kubeflow("""
                batchScheduler: volcano
                driver:
                  sidecars: [{name: s, image: a, resources: {requests: {cpu: 250m}}}]
                executor:
                  instances: 2
                  initContainers:
                    - {name: proxy, image: a, restartPolicy: Always, resources: {requests: {cpu: 500m, memory: 92Mi}}}
                    - {name: load, image: a, resources: {requests: {cpu: 3}}}
                """);

        assertThat(built.all("PodGroup").get(0).at("/spec/minResources"))
                .isEqualTo(yaml("{cpu: '8.25', memory: 4408Mi}"));
    }

    @Test
    void aDriverThatNamesItsOwnVolcanoGroupGetsNoOther() {
        Built built =
                Built.kubeflow("batchScheduler: volcano\ndriver: {annotations: {scheduling.k8s.io/group-name: mine}}");

        assertThat(built.all("PodGroup")).isEmpty();
        assertThat(built.pod()
                        .at("/metadata/annotations")
                        .path("scheduling.k8s.io/group-name")
                        .asText())
                .isEqualTo("mine");
    }

    @Test
    void aSubmitterThatDoesNotKnowTheOrderOfTheFieldsStillHasThem() {
        JsonNode template = Workloads.kubeflow("driver: {env: [{name: LATE}], sidecars: [{name: late, image: a}]}")
                .driver()
                .template();

        assertThat(template.findValuesAsText("name")).contains("LATE", "late");
    }
}
