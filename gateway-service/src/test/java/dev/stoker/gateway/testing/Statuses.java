package dev.stoker.gateway.testing;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.events.State;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** The statuses of schedules and queues, as gc would publish them. Each is newer than the last. */
public final class Statuses {
    private static final AtomicLong CREATED = new AtomicLong();

    private Statuses() {}

    /** One that is full, with a limit on all but memory. */
    public static ObjectStatus queue(String namespace, String name, String... next) {
        QueueStatus.Limits limits = new QueueStatus.Limits(1, 4000L, null, 100);
        return of(
                new ObjectKey(QueueStatus.KIND, namespace, name),
                new QueueStatus(limits, 1, App.CHARGE, next.length, List.of(next), "It is full."));
    }

    public static ObjectStatus schedule(
            String namespace, String name, boolean suspended, Instant nextRunAt, ScheduledRun... runs) {
        return of(
                new ObjectKey(ScheduleStatus.KIND, namespace, name),
                new ScheduleStatus(
                        "0 2 * * *",
                        "Europe/Berlin",
                        "Allow",
                        suspended,
                        nextRunAt,
                        List.of(nextRunAt),
                        null,
                        null,
                        List.of(),
                        List.of(),
                        0,
                        3,
                        List.of(runs),
                        new ScheduleStatus.Backfill(
                                App.EPOCH, App.EPOCH, 2, false, 10, 4, 1, 2, 1, App.EPOCH, null, false),
                        "It waits for its next tick."));
    }

    /** One that took 90 seconds, and has been removed. */
    public static ScheduledRun failedRun(String name, String message) {
        return new ScheduledRun(
                name,
                "uid-of-" + name,
                ScheduleStatus.Cause.SCHEDULE,
                App.EPOCH,
                App.EPOCH,
                State.FAILED,
                App.EPOCH,
                App.EPOCH.plusSeconds(90),
                90_000L,
                message,
                true);
    }

    public static ObjectStatus of(ObjectKey key, Object status) {
        Instant at = App.EPOCH.plusSeconds(CREATED.incrementAndGet());
        return new ObjectStatus(
                key.kind(),
                key.namespace(),
                key.name(),
                "uid-of-" + key.name(),
                1,
                Map.of(),
                at,
                at,
                false,
                null,
                List.of(),
                RecordJson.mapper().valueToTree(status));
    }
}
