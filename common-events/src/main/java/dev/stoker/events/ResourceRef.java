package dev.stoker.events;

import org.jspecify.annotations.Nullable;

/**
 * The SparkApplication object that a request comes from, and that owns the application.
 *
 * @param group {@code sparkoperator.k8s.io} or {@code spark.apache.org}
 * @param uid the object's uid, which becomes the application's
 * @param generation the object's generation; a request for an older one changes nothing
 * @param sameRunAs in a request, a generation that was run, and since which only the TTL, {@code suspend} or the metadata
 *     have changed. An application of that generation or an earlier one takes the spec without a restart
 */
public record ResourceRef(
        String group, String uid, long generation, @Nullable Long sameRunAs) {

    /** A reference that says nothing about earlier generations. */
    public ResourceRef(String group, String uid, long generation) {
        this(group, uid, generation, null);
    }
}
