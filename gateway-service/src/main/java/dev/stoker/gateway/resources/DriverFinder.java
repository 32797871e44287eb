package dev.stoker.gateway.resources;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.PodMarks;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.plan.FoundDriver;
import dev.stoker.gateway.resources.plan.ReconcileAction.FindDriver;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks the API server for an object's driver pod. */
record DriverFinder(KubernetesClient client) {
    private static final int MAX_LABEL = 63;

    /** The drivers of a schedule's runs, whoever made them. */
    List<Pod> ofSchedule(ObjectKey schedule) {
        return client.pods()
                .inNamespace(schedule.namespace())
                .withLabel(ScheduleStatus.LABEL, schedule.name())
                .withLabel(PodMarks.ROLE, "driver")
                .list()
                .getItems();
    }

    /**
     * Looks for Stoker's own driver by name, which outlasts a removed label, and then by label. Failing both, it looks for
     * an operator's driver by the operator's label, and then by name.
     *
     * @param object the object that has the name now, which may be the sought object's successor
     */
    Optional<FoundDriver> find(ObjectKey key, FindDriver sought, @Nullable SparkObject object) {
        var pods = client.pods().inNamespace(key.namespace());
        List<Pod> named = sought.podName() == null
                ? List.of()
                : pods.withField("metadata.name", sought.podName()).list().getItems();
        Optional<FoundDriver> own = FoundDriver.ofStoker(named, sought.uid())
                .or(() -> FoundDriver.ofStoker(
                        pods.withLabel(PodMarks.UID, sought.uid())
                                .withoutLabel(PodMarks.ROLE, "executor")
                                .list()
                                .getItems(),
                        sought.uid()));
        if (own.isPresent()
                || object == null
                || !object.uid().equals(sought.uid())
                || object.claimOf(ClaimAnnotation.Disposition.ACCEPTED).isPresent()) {
            return own;
        }
        List<Pod> labelled = key.name().length() > MAX_LABEL
                ? List.of()
                : pods.withLabel(object.group().podLabel(), key.name())
                        .withLabel(PodMarks.ROLE, "driver")
                        .list()
                        .getItems();
        return FoundDriver.ofOperator(labelled.isEmpty() ? named : labelled, object);
    }
}
