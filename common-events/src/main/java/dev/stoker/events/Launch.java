package dev.stoker.events;

/**
 * The submitter's proof that an attempt's pod was created, on the compacted launches topic. Once it is there, that
 * pod is never created again. It is written before the pod's ConfigMap, without which the pod cannot start, and
 * erased when the attempt is no longer wanted: the topic holds the live attempts.
 *
 * @param complete whether everything that the pod owns was created too
 */
public record Launch(AttemptId id, String podName, String podUid, boolean complete) implements TopicRecord {}
