package dev.stoker.watcher;

import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import dev.stoker.watcher.cluster.EventReader;
import dev.stoker.watcher.cluster.PodReader;
import dev.stoker.watcher.evidence.PodEvent;
import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.PodFacts;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateBuilder;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.ContainerStatusBuilder;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.api.model.MicroTime;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodConditionBuilder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A pod and its Events, changed step by step as Kubernetes would. Times are seconds after {@link #START}. */
public final class TestPod {
    public static final Instant START = Instant.parse("2026-03-01T10:00:00Z");
    public static final AttemptId ATTEMPT = new AttemptId("team", "etl", "app-uid", 1);
    private static final String SPARK = "spark";

    private final Pod pod;
    private final List<Event> events = new ArrayList<>();

    private TestPod(String role, String name, String uid) {
        pod = new PodBuilder()
                .withNewMetadata()
                .withNamespace(ATTEMPT.namespace())
                .withName(name)
                .withUid(uid)
                .withResourceVersion("1")
                .withCreationTimestamp(at(0))
                .addToLabels(PodMarks.labels("stoker", ATTEMPT))
                .addToLabels(PodMarks.ROLE, role)
                .addToAnnotations(PodMarks.CONTAINER, SPARK)
                .endMetadata()
                .withNewSpec()
                .addNewContainer()
                .withName("proxy")
                .endContainer()
                .addNewContainer()
                .withName(SPARK)
                .endContainer()
                .addNewContainer()
                .withName("injected")
                .endContainer()
                .endSpec()
                .withNewStatus()
                .withPhase("Pending")
                .endStatus()
                .build();
    }

    public static TestPod driver() {
        return driver("driver-uid");
    }

    public static TestPod driver(String uid) {
        return new TestPod("driver", "etl-driver", uid);
    }

    public static TestPod executor(int number) {
        return new TestPod("executor", "etl-exec-" + number, "executor-uid-" + number);
    }

    public TestPod scheduled() {
        pod.getSpec().setNodeName("node-1");
        return this;
    }

    public TestPod running() {
        return scheduled()
                .phase("Running")
                .condition("Ready", "True", null, null, 1)
                .state(SPARK, runningState());
    }

    public TestPod waiting(String reason, String message) {
        return scheduled()
                .state(
                        SPARK,
                        new ContainerStateBuilder()
                                .withNewWaiting()
                                .withReason(reason)
                                .withMessage(message)
                                .endWaiting()
                                .build());
    }

    /** The Spark container ends, and the pod with it. */
    public TestPod exits(int code, int second) {
        return exits(code, code == 0 ? "Completed" : "Error", null, second);
    }

    public TestPod exits(int code, String reason, String log, int second) {
        return scheduled().phase(code == 0 ? "Succeeded" : "Failed").state(SPARK, ended(code, reason, log, second));
    }

    public TestPod sidecarExits(int code) {
        return phase("Failed").state("proxy", ended(code, "Error", null, 100));
    }

    public TestPod initRuns() {
        pod.getStatus().setInitContainerStatuses(List.of(status("fetch", runningState())));
        return scheduled();
    }

    public TestPod initExits(int code, String log) {
        pod.getStatus().setInitContainerStatuses(List.of(status("fetch", ended(code, "Error", log, 5))));
        return waiting("PodInitializing", null).phase("Failed");
    }

    public TestPod phase(String phase) {
        pod.getStatus().setPhase(phase);
        return this;
    }

    public TestPod because(String reason, String message) {
        pod.getStatus().setReason(reason);
        pod.getStatus().setMessage(message);
        return this;
    }

    public TestPod deleted(int second) {
        pod.getMetadata().setDeletionTimestamp(at(second + 30));
        pod.getMetadata().setDeletionGracePeriodSeconds(30L);
        return this;
    }

    public TestPod target(String reason, int second) {
        return condition("DisruptionTarget", "True", reason, "the cluster's words", second);
    }

    public TestPod condition(String type, String status, String reason, String message, int second) {
        pod.getStatus()
                .getConditions()
                .removeIf(condition -> condition.getType().equals(type));
        pod.getStatus()
                .getConditions()
                .add(new PodConditionBuilder()
                        .withType(type)
                        .withStatus(status)
                        .withReason(reason)
                        .withMessage(message)
                        .withLastTransitionTime(at(second))
                        .build());
        return this;
    }

    public TestPod event(String type, String reason, String message, int second) {
        events.add(new EventBuilder()
                .withNewMetadata()
                .withNamespace(ATTEMPT.namespace())
                .withName("event-" + events.size())
                .endMetadata()
                .withNewInvolvedObject()
                .withKind("Pod")
                .withNamespace(ATTEMPT.namespace())
                .withName(pod.getMetadata().getName())
                .withUid(reason.equals("TaintManagerEviction") ? null : uid())
                .endInvolvedObject()
                .withType(type)
                .withReason(reason)
                .withMessage(message)
                .withLastTimestamp(at(second))
                .build());
        return this;
    }

    /** As kube-scheduler writes it: with a time in microseconds, no last timestamp, and the preemptor as related. */
    public TestPod preemptedEvent(int second) {
        event("Normal", "Preempted", "Preempted by a pod on node node-1", second);
        events.add(new EventBuilder(events.remove(events.size() - 1))
                .withLastTimestamp(null)
                .withEventTime(new MicroTime(at(second).replace("Z", ".500000Z")))
                .withNewRelated()
                .withKind("Pod")
                .withNamespace("sales")
                .withName("rush-driver")
                .endRelated()
                .build());
        return this;
    }

    public Pod pod() {
        return pod;
    }

    public String uid() {
        return pod.getMetadata().getUid();
    }

    /** Each call is a new version of the pod. */
    public PodFacts facts() {
        long version = Long.parseLong(pod.getMetadata().getResourceVersion());
        pod.getMetadata().setResourceVersion(Long.toString(version + 1));
        return PodReader.read("stoker", pod).orElseThrow();
    }

    public Event lastEvent() {
        return events.get(events.size() - 1);
    }

    public PodEvent lastSaid() {
        return EventReader.read(lastEvent()).orElseThrow();
    }

    /** What a watcher knows that sees all of this at once. */
    public PodEvidence evidence() {
        PodEvidence evidence = PodEvidence.of(facts());
        for (PodEvent event :
                events.stream().map(EventReader::read).flatMap(Optional::stream).toList()) {
            evidence = evidence.with(event.signal());
        }
        return evidence;
    }

    private TestPod state(String container, ContainerState state) {
        pod.getStatus().getContainerStatuses().removeIf(status -> status.getName()
                .equals(container));
        pod.getStatus().getContainerStatuses().add(0, status(container, state));
        return this;
    }

    private static ContainerStatus status(String container, ContainerState state) {
        return new ContainerStatusBuilder().withName(container).withState(state).build();
    }

    private static ContainerState runningState() {
        return new ContainerStateBuilder().withNewRunning(at(1)).build();
    }

    private static ContainerState ended(int code, String reason, String log, int second) {
        return new ContainerStateBuilder()
                .withNewTerminated()
                .withExitCode(code)
                .withReason(reason)
                .withMessage(log)
                .withStartedAt(at(1))
                .withFinishedAt(at(second))
                .endTerminated()
                .build();
    }

    private static String at(int second) {
        return START.plusSeconds(second).toString();
    }
}
