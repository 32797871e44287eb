package dev.stoker.spec.kubeflow;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;

/** Warns where Kueue reserves less than the application uses. It reads a few fields, no setting, and takes absence for zero. */
final class KueueFields {
    private static final String QUEUE_LABEL = "kueue.x-k8s.io/queue-name";
    private static final String SCHEDULE_LABEL = "sparkoperator.k8s.io/scheduled-app-name";

    private KueueFields() {}

    static void check(Field labels, Field spec, Settings settings) {
        // Kueue never sees the runs of a schedule.
        if (!labels.has(QUEUE_LABEL) || labels.has(SCHEDULE_LABEL)) {
            return;
        }
        Settings.Setting dynamic = settings.find(Settings.DYNAMIC_ALLOCATION);
        Field instances = spec.get("executor").get("instances");
        if (dynamic != null && settings.isTrue(Settings.DYNAMIC_ALLOCATION)) {
            dynamic.origin().warn("lets Spark add executors that Kueue does not count: set executor.instances instead");
        } else if (!instances.present()) {
            instances.warn("is not set, so Kueue reserves nothing for the executors: set it");
        }
        for (Role role : Role.values()) {
            Field fields = spec.get(role.word());
            if (!fields.has("memory") && !fields.has("memoryLimit")) {
                fields.get("memory").warn("is not set, so Kueue reserves no memory for this pod: set it");
            }
            if (!fields.has("coreRequest") && !fields.has("coreLimit")) {
                fields.get("coreRequest")
                        .warn(
                                "is not set, so Kueue reserves no CPU for this pod: set it, since Kueue does not read cores");
            }
        }
    }
}
