package dev.stoker.backup.cut;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.cli.backup.BackupSummary;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ScheduleStatus;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Takes all that a backup holds. The order of the steps is what makes the parts agree:
 *
 * <ol>
 *   <li>gc's offsets are read before the {@link Cut}, so what lies before them has had its effect on the saved state.
 *   <li>The launches are read after the cut, so each saved attempt that has had a pod by then has its launch.
 *   <li>The reports are read after the launches, since the submitter never repeats the report of a complete launch.
 * </ol>
 *
 * <p>Work that is saved as pending is done twice if the old installation goes on and does it too. So gc and the submitter
 * get a moment to finish what was accepted, and later requests are left out. So are the messages between objects,
 * which a restored gc sends again.
 */
public final class Snapshot {
    private Snapshot() {}

    /** Hands the records to {@code out} in the order in which a restore must write them. */
    public static BackupSummary take(Log log, String topicPrefix, Patience patience, Consumer<Entry> out) {
        log.read(
                Map.of(),
                log.ends(StateTopic.DEAD_LETTERS, StateTopic.LOGS),
                (entry, partition, offset) -> out.accept(entry));
        SavedApplications applications = new SavedApplications();
        SavedObjects objects = new SavedObjects();
        PendingRequests requests = new PendingRequests(log, patience);
        Consumer<Entry> state = out.andThen(applications::accept).andThen(objects::accept);
        Cut cut = new Cut(log, patience);
        cut.copyBulk(state.andThen(requests::noteOldReceipt));

        Instant takenAt = patience.clock().instant();
        Map<Log.Partition, Long> consumed = requests.awaitDecisions();
        cut.finish(state.andThen(requests::noteReceipt));
        applications.requireWhole(topicPrefix);
        objects.requireWhole(topicPrefix);
        objects.copyAnnouncements(out);

        int pendingAttempts = new Launches(log, applications.orderedAttempts()).copy(patience, out);
        copyReports(log, consumed, applications, out);
        int pendingRequests = requests.copy(topicPrefix, out);
        return new BackupSummary(
                takenAt,
                topicPrefix,
                log.ends(StateTopic.APPLICATION_STORE).size(),
                applications.byState(),
                objects.count(ScheduleStatus.KIND),
                objects.count(QueueStatus.KIND),
                pendingRequests,
                pendingAttempts);
    }

    /**
     * Reports may come twice, so those that gc has read since need no sorting out. Those about other attempts are left
     * out: they would be news of pods that may be long gone, and the watcher reports all that exist when it starts.
     */
    private static void copyReports(
            Log log, Map<Log.Partition, Long> consumed, SavedApplications applications, Consumer<Entry> out) {
        Map<Log.Partition, Long> from = new HashMap<>(consumed);
        from.keySet().removeIf(partition -> partition.topic() == StateTopic.PREEMPTIONS);
        log.read(
                from,
                log.ends(StateTopic.REKEYED, StateTopic.DRIVER_STATUS, StateTopic.PREEMPTIONS),
                (entry, partition, offset) -> {
                    if (entry.topic() == StateTopic.PREEMPTIONS) {
                        out.accept(entry);
                    } else {
                        applications
                                .subjectOf(entry.value())
                                .map(key -> new Entry(StateTopic.DRIVER_STATUS, key, entry.value(), Entry.NO_TIMESTAMP))
                                .ifPresent(out);
                    }
                });
    }
}
