package dev.stoker.system.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.SystemTest;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The words in which the lifecycle's scenarios are told. */
abstract class LifecycleScenarios extends SystemTest {

    final Manifest retried(String name, int retries) {
        return kubeflow(name).retries(retries);
    }

    /** An Apache application that is restarted with next to no backoff. */
    final Manifest restarted(String name, String policy, int restarts) {
        return apache(name)
                .with(
                        "/spec/applicationTolerations/restartConfig",
                        Map.of("restartPolicy", policy, "maxRestartAttempts", restarts, "restartBackoffMillis", 100));
    }

    /** Submits the application and returns its driver once that runs. */
    final Pod run(Manifest manifest) {
        api.submit(manifest);
        return awaitRunning(manifest.tree().at("/metadata/name").asText(), 1);
    }

    final Pod awaitRunning(String name, int attempt) {
        await(name, status -> status.state() == State.RUNNING && status.attempt() == attempt);
        return awaitDriver(name, attempt);
    }

    final ApplicationStatus await(String name, Predicate<ApplicationStatus> wanted) {
        return api.await(namespace, name, wanted);
    }

    /** Waits for the end, which must be in this state and after exactly these attempts. */
    final ApplicationStatus assertEnds(String name, State state, Reason... attempts) {
        ApplicationStatus end = await(name, status -> status.state().isFinal());
        assertThat(reasons(end)).as(end.message()).containsExactly(attempts);
        assertThat(end.state()).as(end.message()).isEqualTo(state);
        return end;
    }

    final ApplicationStatus status(String name) {
        return api.status(namespace, name).orElseThrow();
    }

    final void delete(Pod pod) {
        cluster.client().resource(pod).delete();
    }

    final List<Preemption> preemptions() {
        return stoker.records().all(Topic.PREEMPTIONS, Preemption.class).stream()
                .filter(event -> event.namespace().equals(namespace))
                .toList();
    }

    final Preemption awaitPreemption(Pod pod) {
        return stoker.records().await(Topic.PREEMPTIONS, Preemption.class, event -> event.podUid()
                .equals(uid(pod)));
    }

    /** How many driver pods the submitter has created in this namespace. */
    final long driversCreated() {
        return stoker.records().all(Topic.DRIVER_STATUS, DriverCreated.class).stream()
                .filter(created -> created.id().namespace().equals(namespace))
                .map(DriverCreated::podUid)
                .distinct()
                .count();
    }

    static List<Reason> reasons(ApplicationStatus status) {
        return status.attempts().stream().map(ApplicationStatus.Attempt::reason).toList();
    }

    static String uid(Pod pod) {
        return pod.getMetadata().getUid();
    }
}
