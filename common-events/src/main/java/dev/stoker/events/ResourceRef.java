package dev.stoker.events;

/**
 * The SparkApplication object that a request comes from, and that owns the application.
 *
 * @param group {@code sparkoperator.k8s.io} or {@code spark.apache.org}
 * @param uid the object's uid, which becomes the application's
 * @param generation the object's generation; a request for an older one changes nothing
 */
public record ResourceRef(String group, String uid, long generation) {}
