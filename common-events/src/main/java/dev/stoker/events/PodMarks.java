package dev.stoker.events;

import java.util.Map;
import java.util.Optional;

/** The labels and annotations by which Stoker knows its pods. Drivers and executors carry all of them. */
public final class PodMarks {
    /** Label: the application's name. */
    public static final String APPLICATION = "stoker.dev/application";
    /** Label: the application's uid. */
    public static final String UID = "stoker.dev/uid";
    /** Label: the attempt's number. */
    public static final String ATTEMPT = "stoker.dev/attempt";
    /** Label: which Stoker installation made the pod. */
    public static final String INSTALLATION = "stoker.dev/installation";
    /** Label, set by Spark: {@code driver} or {@code executor}. */
    public static final String ROLE = "spark-role";
    /** Annotation: the name of the Spark container. */
    public static final String CONTAINER = "stoker.dev/container";
    /**
     * Annotation, on a driver alone: the uid of the SparkApplication object that was made its only owner. A pod that has
     * it and no owner was orphaned.
     */
    public static final String OWNER = "stoker.dev/owner";

    private PodMarks() {}

    /** The labels of an attempt's pods. */
    public static Map<String, String> labels(String installation, AttemptId id) {
        return Map.of(
                INSTALLATION,
                installation,
                APPLICATION,
                id.name(),
                UID,
                id.uid(),
                ATTEMPT,
                Integer.toString(id.attempt()));
    }

    /** The attempt that a pod belongs to, if it is one of this installation's. */
    public static Optional<AttemptId> attemptOf(String installation, String namespace, Map<String, String> labels) {
        String name = labels.get(APPLICATION);
        String uid = labels.get(UID);
        String attempt = labels.get(ATTEMPT);
        if (!installation.equals(labels.get(INSTALLATION))
                || name == null
                || name.isEmpty()
                || uid == null
                || attempt == null
                || !attempt.matches("[0-9]{1,9}")) {
            return Optional.empty();
        }
        return Optional.of(new AttemptId(namespace, name, uid, Integer.parseInt(attempt)));
    }
}
