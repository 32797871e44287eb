package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.BatchScheduling.Scheduler;
import dev.stoker.spec.Workload.Language;
import dev.stoker.submitter.spark.UnbuildableException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GangSchedulingTest {
    @Test
    void volcanoGetsAPodGroupSizedForDriverAndExecutors() {
        Built built = Built.from(workload()
                .scheduler(Scheduler.VOLCANO, Map.of())
                .conf("spark.executor.instances", "3")
                .conf("spark.kubernetes.executor.request.cores", "500m")
                .conf("spark.executor.resource.gpu.amount", "1")
                .conf("spark.executor.resource.gpu.vendor", "nvidia.com"));
        JsonNode group = built.owned().get(0);

        assertThat(group.path("spec")).isEqualTo(yaml("""
                minMember: 1
                minResources: {cpu: '2.5', memory: 5632Mi, nvidia.com/gpu: '3'}
                queue: night
                priorityClassName: rush
                """));
        assertThat(List.of(built.pod(), built.executorTemplate())).allSatisfy(pod -> {
            assertThat(pod.at("/metadata/annotations")
                            .path("scheduling.k8s.io/group-name")
                            .asText())
                    .isEqualTo(JsonEdits.nameOf(group));
            assertThat(pod.at("/spec/schedulerName").asText()).isEqualTo("volcano");
            assertThat(pod.at("/spec/priorityClassName").asText()).isEqualTo("rush");
        });
    }

    @Test
    void kubeSchedulerGetsTheMinimumThatTheManifestGives() {
        Built built = Built.from(workload().scheduler(Scheduler.KUBE_SCHEDULER, Map.of("cpu", "8")));
        JsonNode group = built.owned().get(0);

        assertThat(group.path("apiVersion").asText()).isEqualTo("scheduling.x-k8s.io/v1alpha1");
        assertThat(group.path("spec")).isEqualTo(yaml("{minMember: 1, minResources: {cpu: '8'}}"));
        assertThat(built.executorTemplate()
                        .at("/metadata/labels")
                        .path("scheduling.x-k8s.io/pod-group")
                        .asText())
                .isEqualTo(JsonEdits.nameOf(group));
    }

    @Test
    void yunikornGetsTaskGroupsThatMatchThePods() {
        Built built = Built.from(workload()
                .main(Language.PYTHON, "local:///a.py")
                .scheduler(Scheduler.YUNIKORN, Map.of())
                .conf("spark.dynamicAllocation.enabled", "true")
                .conf("spark.dynamicAllocation.minExecutors", "4")
                .conf("spark.executor.pyspark.memory", "100m")
                .conf("spark.kubernetes.executor.node.selector.disk", "ssd")
                .executor(
                        "{spec: {tolerations: [{key: spot}], containers: [{name: side, resources: {limits: {cpu: 100m}}}]}}",
                        "e",
                        null));

        assertThat(yaml(built.pod()
                        .at("/metadata/annotations")
                        .path("yunikorn.apache.org/task-groups")
                        .asText()))
                .isEqualTo(yaml("""
                        - {name: spark-driver, minMember: 1, minResource: {cpu: '1', memory: 1433Mi}}
                        - name: spark-executor
                          minMember: 4
                          minResource: {cpu: '1.1', memory: 1533Mi}
                          tolerations: [{key: spot}]
                          nodeSelector: {disk: ssd}
                        """));
        assertThat(built.executorTemplate().at("/metadata/labels/queue").asText())
                .isEqualTo("night");
        assertThat(built.all("PodGroup")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "spark.executor.instances, many",
        "spark.executor.memory, 1x",
        "spark.kubernetes.executor.request.cores, 1e999999999"
    })
    void aSizeThatCannotBeReadIsNamed(String key, String value) {
        assertThatThrownBy(workload().scheduler(Scheduler.VOLCANO, Map.of()).conf(key, value)::build)
                .isInstanceOf(UnbuildableException.class)
                .hasMessageContaining(value);
    }
}
