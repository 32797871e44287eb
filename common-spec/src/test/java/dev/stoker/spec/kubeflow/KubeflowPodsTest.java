package dev.stoker.spec.kubeflow;

import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.tree;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.BatchScheduling;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Workload;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KubeflowPodsTest {

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            env: [{name: A, value: 3.10}]                  | /containers/0/env | [{name: A, value: '3.10'}]
            envFrom: [{secretRef: {name: s}}]              | /containers/0/envFrom | [{secretRef: {name: s}}]
            ports: [{name: p, containerPort: '81', protocol: tcp}] | /containers/0/ports | [{name: p, containerPort: 81, protocol: TCP}]
            securityContext: {runAsUser: '185'}            | /containers/0/securityContext | {runAsUser: 185}
            lifecycle: {preStop: {httpGet: {port: '80'}}}  | /containers/0/lifecycle | {preStop: {httpGet: {port: 80}}}
            gpu: {name: a.io/gpu, quantity: 2}             | /containers/0/resources | {limits: {a.io/gpu: '2'}}
            sidecars: [{name: s, resources: {limits: {memory: 1g, cpu: 1}}}] | /containers/1 | {name: s, resources: {limits: {memory: 1Gi, cpu: '1'}}}
            initContainers: [{name: i, command: [sleep, 1]}] | /initContainers | [{name: i, command: [sleep, '1']}]
            tolerations: [{operator: exists}]              | /tolerations | [{operator: Exists}]
            hostAliases: [{ip: 10.0.0.1, hostnames: [db]}] | /hostAliases | [{ip: 10.0.0.1, hostnames: [db]}]
            affinity: {podAffinity: {}}                    | /affinity | {podAffinity: {}}
            podSecurityContext: {fsGroup: 2000}            | /securityContext | {fsGroup: 2000}
            dnsConfig: {options: [{name: ndots, value: 2}]}| /dnsConfig | {options: [{name: ndots, value: '2'}]}
            nodeSelector: {spot: true}                     | /nodeSelector | {spot: 'true'}
            schedulerName: other                           | /schedulerName | other
            priorityClassName: rush                        | /priorityClassName | rush
            terminationGracePeriodSeconds: 0               | /terminationGracePeriodSeconds | 0
            shareProcessNamespace: true                    | /shareProcessNamespace | true
            hostNetwork: true                              | /dnsPolicy | ClusterFirstWithHostNet
            configMaps: [{name: c, path: /c}]              | /volumes | [{name: c-vol, configMap: {name: c}}]
            configMaps: [{name: c, path: /c}]              | /containers/0/volumeMounts | [{name: c-vol, mountPath: /c, readOnly: true}]
            secrets: [{name: a.b, path: /s}]               | /volumes/0/secret | {secretName: a.b}
            template: {spec: {volumes: [{name: v, secret: {secretName: s, defaultMode: 0440}}]}} | /volumes/0/secret | {secretName: s, defaultMode: 288}
            """)
    void whatKubeflowAddsByWebhookIsInTheTemplateOfEitherRole(String field, String pointer, String expected) {
        Workload workload = read(kubeflow("driver: {" + field + "}\nexecutor: {" + field + "}"))
                .statedSpec()
                .workload();

        assertThat(workload.driver().template().at("/spec" + pointer)).isEqualTo(tree(expected));
        assertThat(workload.executor().template().at("/spec" + pointer)).isEqualTo(tree(expected));
        assertThat(workload.driver().template().at("/spec/containers/0/name").asText())
                .isEqualTo(PodShape.DRIVER_CONTAINER);
    }

    @Test
    void thereIsNoTemplateWhereSparkSettingsSayEverything() {
        Workload workload = workload(kubeflow("driver: {cores: 1, memoryLimit: 3G, labels: {a: b}, env: []}"));

        assertThat(workload.driver()).isEqualTo(new PodShape(null, PodShape.DRIVER_CONTAINER, "3Gi"));
        assertThat(workload.executor().template()).isNull();
    }

    @Test
    void fieldsAddToTheSparkContainerOfATemplateWhereverItStands() {
        JsonNode containers =
                read(kubeflow("""
                driver:
                  env: [{name: B}]
                  template:
                    spec:
                      containers:
                        - {name: proxy, image: proxy}
                        - {name: spark-kubernetes-driver, env: [{name: A}]}
                """)).statedSpec().workload().driver().template().at("/spec/containers");

        assertThat(containers).isEqualTo(tree("""
                - {name: proxy, image: proxy}
                - {name: spark-kubernetes-driver, env: [{name: A}, {name: B}]}
                """));
    }

    @Test
    void theImageOfATemplateCountsWhereNoOtherIsGivenAndWhatSparkReplacesIsNamed() {
        String manifest = kubeflow("""
                driver:
                  template: {spec: {containers: [{image: mine, resources: {requests: {memory: 9Gi}}}]}}
                """);

        assertThat(workload(manifest).conf()).containsEntry("spark.kubernetes.driver.container.image", "mine");
        assertThat(warnings(manifest)).singleElement(STRING).contains("resources.requests.memory: has no effect");
    }

    @Test
    void aPodGetsTheVolumesThatAnyOfItsContainersMount() {
        Workload workload = workload(kubeflow("""
                volumes: [{name: both, emptyDir: {}}, {name: side, emptyDir: {}}]
                driver:
                  volumeMounts: [{name: both, mountPath: /a}, {name: both, mountPath: /b}]
                  sidecars: [{name: s, volumeMounts: [{name: side, mountPath: /s}]}]
                executor:
                  volumeMounts: [{name: both, mountPath: /a}]
                """));

        assertThat(workload.driver().template().at("/spec/volumes").findValuesAsText("name"))
                .containsExactly("both", "side");
        assertThat(workload.executor().template().at("/spec/volumes").findValuesAsText("name"))
                .containsExactly("both");
    }

    @Test
    void aLocalDirVolumeBecomesSparkSettings() {
        Workload workload = workload(kubeflow("""
                volumes: [{name: spark-local-dir-1, persistentVolumeClaim: {claimName: OnDemand}}]
                executor: {volumeMounts: [{name: spark-local-dir-1, mountPath: /scratch}]}
                """));

        String prefix = "spark.kubernetes.executor.volumes.persistentVolumeClaim.spark-local-dir-1.";
        assertThat(workload.conf())
                .containsEntry(prefix + "mount.path", "/scratch")
                .containsEntry(prefix + "options.claimName", "OnDemand");
        assertThat(workload.executor().template()).isNull();
    }

    @Test
    void monitoringStartsTheExporterWithAConfigMapOfItsOwn() {
        Workload workload = workload(kubeflow("""
                driver: {javaOptions: -Da=b}
                monitoring:
                  exposeDriverMetrics: true
                  prometheus: {jmxExporterJar: /jmx.jar, port: 9100, configuration: "rules: []"}
                """));

        assertThat(workload.conf())
                .containsEntry(
                        "spark.driver.extraJavaOptions",
                        "-Da=b -javaagent:/jmx.jar=9100:/etc/metrics/conf/prometheus.yaml")
                .containsEntry("spark.kubernetes.driver.annotation.prometheus.io/port", "9100")
                .containsEntry("spark.metrics.conf", "/etc/metrics/conf/metrics.properties")
                .containsEntry("spark.metrics.namespace", "default.app")
                .doesNotContainKey("spark.executor.extraJavaOptions");
        assertThat(workload.configMaps()).singleElement().satisfies(configMap -> {
            assertThat(configMap.name()).isEqualTo("app-prom-conf");
            assertThat(configMap.data())
                    .containsEntry("prometheus.yaml", "rules: []")
                    .containsKey("metrics.properties");
        });
        assertThat(workload.driver().template().at("/spec/containers/0/ports"))
                .isEqualTo(tree("[{name: jmx-exporter, containerPort: 9100, protocol: TCP}]"));
    }

    @Test
    void theApplicationsPriorityClassReachesEachRoleThatHasNoneOfItsOwn() {
        Workload workload = workload(kubeflow("""
                batchScheduler: Volcano
                batchSchedulerOptions: {queue: night, priorityClassName: routine, resources: {cpu: 4, memory: 8g}}
                driver: {priorityClassName: rush}
                """));

        assertThat(workload.batchScheduling())
                .isEqualTo(new BatchScheduling(
                        BatchScheduling.Scheduler.VOLCANO, "night", "routine", Map.of("cpu", "4", "memory", "8Gi")));
        assertThat(workload.driver().template().at("/spec/priorityClassName").asText())
                .isEqualTo("rush");
        assertThat(workload.executor().template().at("/spec/priorityClassName").asText())
                .isEqualTo("routine");
    }

    @Test
    void uiOptionsAndIngressOptionsBecomeExposures() {
        Workload workload = workload(kubeflow("""
                sparkUIOptions: {servicePort: 80, serviceType: nodeport, ingressTLS: [{hosts: ['{{$appName}}.example']}]}
                driverIngressOptions:
                  - {servicePort: 9000, servicePortName: api, ingressURLFormat: 'example/{{ $appNamespace }}/{{$appName}}'}
                """));

        assertThat(workload.exposures())
                .containsExactly(
                        new Exposure(
                                true,
                                tree("{metadata: {}, spec: {type: NodePort, ports: [{port: 80}]}}"),
                                tree("{kind: Ingress, metadata: {}, spec: {tls: [{hosts: [app.example]}]}}"),
                                null),
                        new Exposure(
                                false,
                                tree("{metadata: {}, spec: {ports: [{name: api, port: 9000, targetPort: 9000}]}}"),
                                tree("{kind: Ingress, metadata: {}, spec: {}}"),
                                "example/default/app"));
    }
}
