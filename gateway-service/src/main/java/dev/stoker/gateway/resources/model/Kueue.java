package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** How Kueue marks a SparkApplication, and edits its spec to admit and evict it. */
public final class Kueue {
    static final String LABEL_PREFIX = "kueue.x-k8s.io/";
    public static final String QUEUE_LABEL = LABEL_PREFIX + "queue-name";

    private Kueue() {}

    /** Kueue knows only kubeflow's API group. */
    public static boolean manages(SparkObject object) {
        return object.group() == ApiGroup.KUBEFLOW && isNamedBy(object);
    }

    public static boolean isNamedBy(ResourceObject object) {
        return !object.metadata().path("labels").path(QUEUE_LABEL).asText().isEmpty();
    }

    /**
     * When Kueue evicts a job, it writes the number of executors that it counted, which is 0 where the spec had none.
     * Spark would not start with that, so it is read as absent again.
     */
    static ObjectNode withoutZeroExecutors(ObjectNode manifest) {
        if (!manifest.at("/spec/executor/instances").asText().equals("0")) {
            return manifest;
        }
        ObjectNode copy = manifest.deepCopy();
        copy.withObject("/spec/executor").remove("instances");
        return copy;
    }
}
