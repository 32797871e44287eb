package dev.stoker.watcher.rules;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_DELETED;
import static dev.stoker.events.Reason.DRIVER_ERROR;
import static dev.stoker.events.Reason.EVICTED;
import static dev.stoker.events.Reason.OUT_OF_MEMORY;
import static dev.stoker.events.Reason.PREEMPTED;
import static dev.stoker.watcher.TestPod.driver;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.watcher.TestPod;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TerminationRulesTest {
    private static final String HEAP = "java.lang.OutOfMemoryError: Java heap space";

    static Stream<Arguments> endings() {
        return Stream.of(
                argumentSet("exit 0", driver().exits(0, 9), COMPLETED, 0, "finished"),
                argumentSet("a sidecar lives on", driver().exits(0, 9).phase("Running"), COMPLETED, 0, "finished"),
                argumentSet(
                        "a sidecar is killed later", driver().exits(0, 9).sidecarExits(137), COMPLETED, 0, "finished"),
                argumentSet("deleted after the end", driver().exits(0, 9).deleted(10), COMPLETED, 0, "finished"),
                argumentSet("exit 0 after deletion", driver().deleted(8).exits(0, 9), DRIVER_DELETED, 0, "deleted"),
                argumentSet("exit 0 in the same second", driver().deleted(9).exits(0, 9), DRIVER_DELETED, 0, "deleted"),
                argumentSet(
                        "exit 0 after preemption",
                        driver().deleted(8).preemptedEvent(8).exits(0, 9),
                        PREEMPTED,
                        0,
                        "by sales/rush-driver"),
                argumentSet(
                        "exit 0 under node pressure",
                        driver().exits(0, 9).target("TerminationByKubelet", 11),
                        EVICTED,
                        0,
                        "evicted"),
                argumentSet("exit 3", driver().exits(3, 9), DRIVER_ERROR, 3, "exited with code 3"),
                argumentSet("SIGKILL", driver().exits(137, 9), DRIVER_ERROR, 137, "code 137"),
                argumentSet(
                        "the memory limit",
                        driver().exits(137, "OOMKilled", null, 9),
                        OUT_OF_MEMORY,
                        137,
                        "memory limit"),
                argumentSet(
                        "a container that cannot start",
                        driver().exits(128, "StartError", "no such file", 9),
                        DRIVER_ERROR,
                        128,
                        "StartError: no such file"),
                argumentSet("Spark's own code", driver().exits(52, 9), OUT_OF_MEMORY, 52, "heap"),
                argumentSet(
                        "the main thread's heap",
                        driver().exits(1, "Error", "x\nException in thread \"main\" " + HEAP, 9),
                        OUT_OF_MEMORY,
                        1,
                        "OutOfMemoryError"),
                argumentSet(
                        "an executor's heap",
                        driver().exits(1, "Error", "WARN Lost task 0.0: " + HEAP, 9),
                        DRIVER_ERROR,
                        1,
                        "code 1"),
                argumentSet(
                        "its own storage limit",
                        driver().exits(0, 9)
                                .because("Evicted", "Container spark exceeded its local ephemeral storage limit"),
                        DRIVER_ERROR,
                        0,
                        "own limit"),
                argumentSet(
                        "an init container",
                        driver().initExits(2, "no such bucket"),
                        DRIVER_ERROR,
                        2,
                        "init container fetch"),
                argumentSet("Failed without statuses", driver().phase("Failed"), DRIVER_ERROR, null, "no reason"),
                argumentSet(
                        "refused by the node",
                        driver().phase("Failed").because("OutOfcpu", "no room"),
                        EVICTED,
                        null,
                        "rejected by its node before it started (OutOfcpu: no room)"),
                argumentSet("Succeeded without statuses", driver().phase("Succeeded"), COMPLETED, null, "succeeded"));
    }

    @ParameterizedTest
    @MethodSource("endings")
    void theFirstRuleThatAppliesDecides(TestPod pod, Reason reason, Integer exitCode, String words) {
        Outcome outcome = RootCauses.explain(TerminationRules.of(pod.evidence()).orElseThrow(), pod.evidence(), null);

        assertThat(outcome.reason()).isEqualTo(reason);
        assertThat(outcome.exitCode()).isEqualTo(exitCode);
        assertThat(outcome.message()
                        + (outcome.error() == null ? "" : outcome.error().describe()))
                .contains(words);
    }

    @Test
    void aDriverThatStillRunsHasNoOutcomeWhateverHappensAroundIt() {
        TestPod pod =
                driver().running().sidecarExits(1).phase("Running").deleted(5).preemptedEvent(5);

        assertThat(TerminationRules.of(pod.evidence())).isEmpty();
    }

    @Test
    void aFailureCarriesTheWholeLastLinesOfALongLog() {
        String log = "a line of the log\n".repeat(1000) + "the last line\n";

        Outcome outcome = TerminationRules.of(driver().exits(1, "Error", log, 9).evidence())
                .orElseThrow();

        assertThat(outcome.logTail())
                .startsWith("a line of the log\n")
                .endsWith("the last line")
                .hasSizeLessThan(4097);
        assertThat(outcome.finishedAt()).isEqualTo(TestPod.START.plusSeconds(9));
    }
}
