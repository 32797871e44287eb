package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The submitter's proof that an attempt's pod was created, on the compacted launches topic. Once it is there, that
 * pod is never created again. It is written before the pod's ConfigMap, without which the pod cannot start, and
 * erased when the attempt is no longer wanted: the topic holds the live attempts.
 *
 * @param complete whether everything that the pod owns was created too
 * @param exposed whether the UI's Service, which waits for the driver to run, was seen to as well
 * @param secrets the secret values that the pods were given, by the manifest or the submitter's defaults, for those who
 *     pass on what the pods write
 * @param unknown whether it stands for an {@link DriverOrder.UnknownDriver}, only so that the watcher follows that pod
 * @param listsSecrets false where a submitter of the first release wrote it, so that {@code secrets} says nothing
 */
public record Launch(
        AttemptId id,
        String podName,
        String podUid,
        boolean complete,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean exposed,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> secrets,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean unknown,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean listsSecrets)
        implements TopicRecord {
    public Launch {
        secrets = List.copyOf(secrets);
    }

    /** The launch of a driver without secret values. */
    public Launch(AttemptId id, String podName, String podUid, boolean complete, boolean exposed) {
        this(id, podName, podUid, complete, exposed, List.of(), false, false);
    }
    /** The launch of a driver that is not known to run. */
    public Launch(AttemptId id, String podName, String podUid, boolean complete) {
        this(id, podName, podUid, complete, false);
    }

    /** The same launch, with these secret values too. */
    public Launch withSecrets(Collection<String> more) {
        List<String> all = Stream.concat(secrets.stream(), more.stream())
                .distinct()
                .sorted()
                .toList();
        return new Launch(id, podName, podUid, complete, exposed, all, unknown, true);
    }

    /** Leaves out the secret values. */
    @Override
    public String toString() {
        return "Launch[%s, %s, %s, complete=%b, exposed=%b]".formatted(id, podName, podUid, complete, exposed);
    }
}
