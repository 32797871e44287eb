package dev.stoker.spec.pod;

import static dev.stoker.spec.Manifests.apache;
import static dev.stoker.spec.Manifests.faults;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PodChecksTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            configMaps: [{name: a, path: /etc/app}, {name: b, path: /etc/app}] | configMaps[1] | two volumes at /etc/app
            secrets: [{name: a, path: /etc/app}], configMaps: [{name: b, path: /etc/app}] | configMaps[0] | two volumes at /etc/app
            secrets: [{name: a, path: /etc/app}, {name: b, path: /etc/app}] | secrets[1] | two volumes at /etc/app
            volumeMounts: [{name: v, mountPath: /opt/spark/conf}] | volumeMounts[0].mountPath | taken by the volume spark-conf
            volumeMounts: [{name: v, mountPath: /v, subPath: ../up}] | volumeMounts[0].subPath | a relative path inside
            configMaps: [{name: a, path: /a}], template: {spec: {volumes: [{name: a-vol}]}} | template | two volumes named a-vol
            template: {spec: {volumes: [{name: w, emptyDir: {}, nfs: {server: s, path: /}}]}} | template.spec.volumes[0] | one source
            template: {spec: {volumes: [{name: w, persistentVolumeClaim: {claimName: ''}}]}} | template.spec.volumes[0].persistentVolumeClaim.claimName | is required
            sidecars: [{name: s, image: a}, {name: s, image: b}] | sidecars[1].name | no other container
            sidecars: [{name: s, image: a}], initContainers: [{name: s, image: a}] | sidecars[0].name | no other container
            sidecars: [{name: Log_Shipper, image: a}] | sidecars[0].name | lower-case
            sidecars: [{name: s, image: a, resources: {requests: {cpu: 2}, limits: {cpu: 500m}}}] | sidecars[0].resources.requests.cpu | at most the limit
            initContainers: [{name: i, image: a, readinessProbe: {exec: {command: [x]}}}] | initContainers[0].readinessProbe | init container
            ports: [{name: prometheus-metrics, containerPort: 1}] | ports[0].name | at most 15
            ports: [{name: blockmanager, containerPort: 1}] | ports[0].name | Spark's own included
            ports: [{name: p, containerPort: 70000}] | ports[0].containerPort | from 1 to 65535
            env: [{name: A=b}] | env[0].name | holds a =
            env: [{name: A, value: b, valueFrom: {fieldRef: {fieldPath: metadata.name}}}] | env[0].valueFrom | not both
            tolerations: [{key: a, operator: Exists, value: b}] | tolerations[0].value | must be empty
            tolerations: [{key: a, effect: Never}] | tolerations[0].effect | one of NoExecute
            securityContext: {privileged: true, allowPrivilegeEscalation: false} | securityContext.allowPrivilegeEscalation | privileged
            affinity: {nodeAffinity: {requiredDuringSchedulingIgnoredDuringExecution: {nodeSelectorTerms: [{matchExpressions: [{key: a, operator: In}]}]}}} | affinity.nodeAffinity.requiredDuringSchedulingIgnoredDuringExecution.nodeSelectorTerms[0].matchExpressions[0] | at least one value
            coreRequest: 2, coreLimit: 1500m | coreLimit | below its request of 2
            memory: 1g, memoryLimit: 1100m | memoryLimit | and its overhead
            """)
    void whatKubernetesIsSureToRefuseIsAFaultInEitherRole(String fields, String path, String words) {
        for (String role : List.of("driver", "executor")) {
            assertThat(faults(kubeflow("volumes: [{name: v, emptyDir: {}}]\n" + role + ": {" + fields + "}")))
                    .singleElement(STRING)
                    .startsWith("spec." + role + "." + path + ": ")
                    .contains(words);
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sidecars: [{name: s}] | sidecars[0]: the container has no image
            sidecars: [{name: s, image: a, volumeMounts: [{name: none, mountPath: /a}]}] | sidecars[0].volumeMounts[0].name: the executor's pod has no volume
            cores: 2, coreLimit: 1 | coreLimit: Kubernetes refuses
            """)
    void whatTheClusterOrADefaultSettingMayStillMendIsAWarning(String fields, String warning) {
        assertThat(warnings(kubeflow("executor: {" + fields + "}")))
                .singleElement(STRING)
                .startsWith("spec.executor." + warning);
    }

    @Test
    void anExecutorInheritsTheDriversScratchFolders() {
        assertThat(faults(kubeflow("""
                volumes: [{name: spark-local-dir-1, emptyDir: {}}, {name: data, emptyDir: {}}]
                driver: {volumeMounts: [{name: spark-local-dir-1, mountPath: /data}]}
                executor: {volumeMounts: [{name: data, mountPath: /data}]}
                """)))
                .singleElement(STRING)
                .contains("spec.executor.volumeMounts[0].mountPath", "Spark mounts a scratch volume there");
    }

    @Test
    void anApacheTemplateIsCheckedWithTheSettings() {
        assertThat(faults(apache("""
                sparkConf: {spark.kubernetes.executor.volumes.emptyDir.a.mount.path: /data}
                executorSpec: {podTemplateSpec: {spec: {volumes: [{name: b}], containers: [{volumeMounts: [{name: b, mountPath: /data}]}]}}}
                """)))
                .singleElement(STRING)
                .startsWith("spec.executorSpec.podTemplateSpec.spec.containers[0].volumeMounts[0].mountPath: ");
    }

    @Test
    void whatReachesNoPodIsNotChecked() {
        assertThat(warnings(kubeflow("""
                volumes: [{name: unused, persistentVolumeClaim: {claimName: ''}}]
                driver: {kubernetesMaster: 'local[2]'}
                executor: {ports: [{name: p, containerPort: 0}]}
                """)))
                .containsExactly("spec.volumes[0]: has no effect: no container mounts this volume");
    }
}
