package dev.stoker.watcher.rules;

import static dev.stoker.watcher.TestPod.driver;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.stoker.watcher.TestPod;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PendingReasonTest {

    private static TestPod creating() {
        return driver().waiting("ContainerCreating", null);
    }

    private static TestPod unmountable() {
        return creating().event("Warning", "FailedMount", "secret \"keys\" not found", 3);
    }

    static Stream<Arguments> waits() {
        return Stream.of(
                argumentSet(
                        "no node",
                        driver().condition("PodScheduled", "False", "Unschedulable", "0/3 nodes", 1),
                        "Unschedulable: 0/3 nodes"),
                argumentSet(
                        "no node, by Event",
                        driver().event("Warning", "FailedScheduling", "0/3 nodes", 1),
                        "Unschedulable: 0/3 nodes"),
                argumentSet("a node at last", creating().event("Warning", "FailedScheduling", "0/3 nodes", 1), null),
                argumentSet("no image", driver().waiting("ErrImagePull", "not found"), "ErrImagePull: not found"),
                argumentSet(
                        "no ConfigMap for a variable",
                        driver().waiting("CreateContainerConfigError", "configmap \"c\" not found"),
                        "CreateContainerConfigError: configmap \"c\" not found"),
                argumentSet("no Secret for a volume", unmountable(), "FailedMount: secret \"keys\" not found"),
                argumentSet(
                        "the latest Event",
                        creating()
                                .event("Normal", "Pulling", "Pulling image", 4)
                                .event("Warning", "FailedMount", "old", 3),
                        "Pulling: Pulling image"),
                argumentSet(
                        "an init container",
                        driver().initRuns(),
                        "PodInitializing: the init container fetch is running"),
                argumentSet("an ordinary start", creating().event("Normal", "Scheduled", "assigned", 1), null),
                argumentSet("running", unmountable().running(), null),
                argumentSet("deleted", unmountable().deleted(5), null));
    }

    @ParameterizedTest
    @MethodSource("waits")
    void aWaitIsToldInKubernetesWords(TestPod pod, String words) {
        assertThat(PendingReason.of(pod.evidence()).orElse(null)).isEqualTo(words);
    }
}
