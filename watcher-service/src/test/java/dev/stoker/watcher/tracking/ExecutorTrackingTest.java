package dev.stoker.watcher.tracking;

import static dev.stoker.watcher.TestPod.executor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.Preemption;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ResourceRequests;
import dev.stoker.watcher.TestPod;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirementsBuilder;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExecutorTrackingTest {
    private final Scene scene = Scene.leading();

    /** Pending, running, succeeded, failed and preempted, once all waits are over. */
    private List<Long> counts() {
        scene.loop.pass(Duration.ofSeconds(5));
        ExecutorCounts now = scene.last(ExecutorsObserved.class).executors();
        return List.of((long) now.pending(), (long) now.running(), now.succeeded(), now.failed(), now.preempted());
    }

    @Test
    void eachExecutorIsCountedOnceByHowItEnded() {
        TestPod failing = executor(4).exits(1, 9);
        scene.sees(executor(1));
        scene.sees(executor(2).running());
        scene.sees(executor(3).exits(0, 9));
        scene.sees(failing);
        scene.seesGo(failing.deleted(9));
        scene.seesGo(executor(5)
                .running()
                .target("EvictionByEvictionAPI", 9)
                .deleted(9)
                .exits(143, 10));

        assertThat(counts()).containsExactly(1L, 1L, 1L, 1L, 1L);
        assertThat(scene.preemptions).extracting(Preemption::role).containsExactly("executor");
    }

    @Test
    void anExecutorThatSparkRemovedIsNeitherPreemptedNorFailed() {
        TestPod idle = executor(1).running();
        scene.sees(idle);
        scene.sees(idle.deleted(9));
        scene.seesGo(idle.exits(143, 10));

        assertThat(counts()).containsOnly(0L);
        assertThat(scene.preemptions).isEmpty();
    }

    @Test
    void anExecutorThatDiesWithItsDriverHasNotFailed() {
        scene.sees(TestPod.driver().exits(0, 9));
        scene.sees(executor(1).exits(1, 10));

        assertThat(counts()).containsOnly(0L);
    }

    @Test
    void aLateEventTurnsARemovedExecutorIntoAPreemptedOne() {
        TestPod victim = executor(1).running();
        scene.seesGo(victim.deleted(9));
        assertThat(counts()).containsOnly(0L);

        scene.hears(victim.preemptedEvent(9));

        assertThat(counts()).containsExactly(0L, 0L, 0L, 0L, 1L);
    }

    @Test
    void theFirstChangeGoesAtOnceAndTheRestTogether() {
        for (int number = 1; number <= 1500; number++) {
            scene.sees(executor(number).running());
        }
        assertThat(scene.reports).hasSize(1);

        assertThat(counts().get(1)).isEqualTo(1500);
        assertThat(scene.reports).hasSize(2);
        assertThat(scene.last(ExecutorsObserved.class).executors().pods()).hasSize(ExecutorCounts.MAX_PODS);
    }

    @Test
    void executorsThatCannotBeScheduledSayWhy() {
        scene.sees(executor(1).condition("PodScheduled", "False", "Unschedulable", "Insufficient cpu", 1));

        assertThat(scene.last(ExecutorsObserved.class).waiting()).isEqualTo("Unschedulable: Insufficient cpu");
    }

    @Test
    void aNewLeaderCountsOnlyWhatEndsInItsOwnEpoch() {
        scene.sees(TestPod.driver().running());
        scene.sees(executor(1).exits(1, 9));
        scene.tracker.standBy();

        scene.tracker.lead("second");
        scene.sees(executor(2).exits(0, 20));

        assertThat(counts()).containsExactly(0L, 0L, 1L, 0L, 0L);
        assertThat(scene.last(ExecutorsObserved.class).epoch()).isEqualTo("second");
    }

    @Test
    void aJobThatChurnsThroughAHundredThousandExecutorsKeepsASmallReportAndLittleMemory() {
        scene.sees(TestPod.driver().running());
        TestPod churned = executor(0).exits(1, 9);
        for (int number = 1; number <= 100_000; number++) {
            churned.pod().getMetadata().setName("etl-exec-" + number);
            churned.pod().getMetadata().setUid("uid-" + number);
            scene.seesGo(churned);
            scene.loop.pass(Duration.ofMillis(20));
        }

        assertThat(counts()).containsExactly(0L, 0L, 0L, 100_000L, 0L);
        assertThat(RecordJson.write(scene.last(ExecutorsObserved.class))).hasSizeLessThan(4000);
        assertThat(scene.tracker.size()).isLessThan(3100);
    }

    @Test
    void anExecutorsExitIsKeptAlsoWhereSparkDeletedItsPodFirst() {
        scene.seesGo(executor(1).running().deleted(9).exits(52, 9));
        scene.sees(executor(2).exits(137, "OOMKilled", null, 10));
        scene.sees(executor(3).exits(1, 11));
        scene.sees(executor(4).phase("Failed").because("OutOfcpu", "no room"));

        assertThat(counts()).containsExactly(0L, 0L, 0L, 3L, 1L);
        assertThat(scene.last(ExecutorsObserved.class).exits())
                .extracting(ExecutorExit::reason, ExecutorExit::message)
                .containsExactly(
                        tuple("OutOfMemory", "the JVM ran out of heap (exit code 52)"),
                        tuple("OutOfMemory", "the container went over its memory limit (exit code 137)"),
                        tuple("Error", "it exited with code 1"),
                        tuple("Evicted", "OutOfcpu: no room"));
    }

    @Test
    void requestsAreThoseOfAllContainersOfTheExecutorsThatHaveANode() {
        for (TestPod pod : List.of(executor(1).running(), executor(2))) {
            pod.pod()
                    .getSpec()
                    .getContainers()
                    .forEach(container -> container.setResources(new ResourceRequirementsBuilder()
                            .addToRequests("cpu", new Quantity("500m"))
                            .addToRequests("memory", new Quantity("1Ki"))
                            .build()));
            scene.sees(pod);
        }
        scene.loop.pass(Duration.ofSeconds(5));

        assertThat(scene.last(ExecutorsObserved.class).requests()).isEqualTo(new ResourceRequests(1500, 3072));
    }
}
