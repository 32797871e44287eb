package dev.stoker.spec.kubeflow;

import dev.stoker.spec.BatchScheduling;
import dev.stoker.spec.BatchScheduling.Scheduler;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.PodDraft;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.kubernetes.Names;
import dev.stoker.spec.kubernetes.Sizes;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** {@code spec.batchScheduler} and its options. */
final class BatchSchedulerFields {
    private static final Map<String, Scheduler> SCHEDULERS = Map.of(
            "volcano", Scheduler.VOLCANO, "kube-scheduler", Scheduler.KUBE_SCHEDULER, "yunikorn", Scheduler.YUNIKORN);

    private BatchSchedulerFields() {}

    static void read(Field spec, Draft draft) {
        Field field = spec.get("batchScheduler", "The scheduler that places the pods as one group.")
                .suggest(SCHEDULERS.keySet());
        Field options = spec.get("batchSchedulerOptions", "What the batch scheduler is told of the group.");
        String name = field.word();
        Scheduler scheduler = name == null ? null : SCHEDULERS.get(name.toLowerCase(Locale.ROOT));
        String priorityClass = Names.objectName(
                options.get("priorityClassName", "The PriorityClass of the group, and of pods that name none."));
        for (Role role : Role.values()) {
            PodDraft pod = draft.pod(role);
            if (priorityClass != null && !pod.current().has("priorityClassName")) {
                pod.priorityClass(priorityClass);
            }
            if (name != null) {
                spec.get(role.word()).get("schedulerName").ignored("spec.batchScheduler goes first");
            }
            if (name != null && scheduler == null) {
                pod.pod().put("schedulerName", name);
            }
        }
        Field queue = options.get("queue", "The queue in Volcano or YuniKorn.");
        Field resources = options.get(
                "resources", "What must be free before the group starts, by resource. YuniKorn does not use it.");
        if (scheduler == null) {
            if (name != null) {
                field.warn("is none of volcano, kube-scheduler and yunikorn: the pods name this scheduler, but no"
                        + " group is made for them");
            }
            queue.ignored("it needs batchScheduler volcano or yunikorn");
            resources.ignored("it needs batchScheduler volcano or kube-scheduler");
            return;
        }
        if (scheduler == Scheduler.KUBE_SCHEDULER) {
            queue.ignored("kube-scheduler has no queues");
        }
        if (scheduler == Scheduler.YUNIKORN) {
            resources.ignored("YuniKorn's task groups are sized from the driver and the executors");
        }
        Map<String, String> minimum = new HashMap<>();
        resources.entries().forEach((resource, amount) -> {
            String quantity = Sizes.quantity(amount);
            if (quantity != null) {
                minimum.put(resource, quantity);
            }
        });
        draft.batchScheduling(new BatchScheduling(scheduler, queue.word(), priorityClass, minimum));
    }
}
