package dev.stoker.backup.cut;

import dev.stoker.backup.cut.SavedApplications.Attempt;
import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.events.AttemptId;
import dev.stoker.events.Launch;
import dev.stoker.events.RecordJson;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Gives each saved attempt that has had a pod a launch, with which the submitter never creates that pod again.
 *
 * <p>A launch is erased when its attempt ends, which may be after the cut. So a tombstone counts as proof, like the launch
 * before it, and so does gc's own knowledge of the pod.
 */
final class Launches {
    /** No pod has this uid, so the watcher reports the pod gone, unless a saved report has told its end already. */
    private static final String UNKNOWN_POD = "unknown";

    private final Log log;
    private final Map<String, Attempt> attempts = new HashMap<>();
    private final Map<String, byte[]> launches = new HashMap<>();
    private Map<Log.Partition, Long> read = Map.of();

    Launches(Log log, List<Attempt> ordered) {
        this.log = log;
        for (Attempt attempt : ordered) {
            AttemptId id = attempt.id();
            String key = id.key() + "/" + id.uid() + "/" + id.attempt();
            attempts.put(key, attempt);
            if (attempt.launched()) {
                launches.put(key, launchOf(attempt));
            }
        }
    }

    /** Returns how many attempts have no launch. */
    int copy(Patience patience, Consumer<Entry> out) {
        patience.awaitZero(() -> {
            readOn();
            return attempts.entrySet().stream()
                    .filter(attempt -> !attempt.getValue().blocked() && !launches.containsKey(attempt.getKey()))
                    .count();
        });
        launches.forEach((key, launch) -> out.accept(new Entry(StateTopic.LAUNCHES, key, launch, Entry.NO_TIMESTAMP)));
        return attempts.size() - launches.size();
    }

    private void readOn() {
        Map<Log.Partition, Long> ends = log.ends(StateTopic.LAUNCHES);
        log.read(read, ends, (entry, partition, offset) -> {
            String key = String.valueOf(entry.key());
            Attempt attempt = attempts.get(key);
            if (attempt != null && entry.value() != null) {
                launches.put(key, entry.value());
            } else if (attempt != null) {
                launches.putIfAbsent(key, launchOf(attempt));
            }
        });
        read = ends;
    }

    /** Not complete, so that the submitter looks at the pod and fills in the rest, such as its secret values. */
    private static byte[] launchOf(Attempt attempt) {
        return RecordJson.write(new Launch(
                attempt.id(), attempt.podName(), Objects.requireNonNullElse(attempt.podUid(), UNKNOWN_POD), false));
    }
}
