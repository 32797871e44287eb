package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonInclude;

/**
 * The submitter's proof that an attempt's pod was created, on the compacted launches topic. Once it is there, that
 * pod is never created again. It is written before the pod's ConfigMap, without which the pod cannot start, and
 * erased when the attempt is no longer wanted: the topic holds the live attempts.
 *
 * @param complete whether everything that the pod owns was created too
 * @param exposed whether the UI's Service, which waits for the driver to run, was seen to as well
 */
public record Launch(
        AttemptId id,
        String podName,
        String podUid,
        boolean complete,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean exposed)
        implements TopicRecord {
    /** The launch of a driver that is not known to run. */
    public Launch(AttemptId id, String podName, String podUid, boolean complete) {
        this(id, podName, podUid, complete, false);
    }
}
