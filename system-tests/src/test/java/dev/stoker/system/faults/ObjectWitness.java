package dev.stoker.system.faults;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.system.faults.ObjectHistory.Charge;
import dev.stoker.system.faults.ObjectHistory.QueueLimits;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Writes the {@link ObjectHistory}, from what the load asks for and what the {@link Witness} sees. */
final class ObjectWitness {
    private final Map<ObjectKey, SchedulePlan> schedules = new HashMap<>();
    private final Map<ObjectKey, Set<Instant>> backfilled = new HashMap<>();
    private final Map<ApplicationKey, Instant> starts = new HashMap<>();
    private final Map<ObjectKey, QueueLimits> queues = new HashMap<>();
    private final Map<String, Charge> charges = new HashMap<>();
    private final Map<ObjectKey, ObjectStatus> statuses = new HashMap<>();
    private final Set<ObjectKey> deleted = new HashSet<>();

    synchronized void expectSchedule(SchedulePlan plan) {
        schedules.put(plan.key(), plan);
    }

    synchronized void expectBackfill(ObjectKey schedule, List<Instant> ticks) {
        Set<Instant> all = new HashSet<>(backfilled.getOrDefault(schedule, Set.of()));
        all.addAll(ticks);
        backfilled.put(schedule, all);
    }

    synchronized void expectQueue(ObjectKey key, QueueLimits limits) {
        queues.put(key, limits);
    }

    /** Returns the objects that the caller is to delete. */
    synchronized Set<ObjectKey> expectDeletionOfAll() {
        deleted.addAll(schedules.keySet());
        deleted.addAll(queues.keySet());
        return Set.copyOf(deleted);
    }

    ScheduleStatus awaitSchedule(ObjectKey key, String what, Predicate<ScheduleStatus> wanted) {
        return Pace.await(key + " to " + what)
                .pollInterval(Duration.ofMillis(250))
                .until(() -> status(key).map(ScheduleStatus::of), status -> status.filter(wanted)
                        .isPresent())
                .orElseThrow();
    }

    synchronized void saw(Pod driver) {
        String charge = driver.getMetadata().getAnnotations().get(Charge.ANNOTATION);
        if (charge != null) {
            charges.put(driver.getMetadata().getUid(), Charge.parse(charge));
        }
    }

    synchronized void saw(ObjectStatus status) {
        statuses.put(status.key(), status);
        if (status.kind().equals(ScheduleStatus.KIND)) {
            ScheduleStatus.of(status)
                    .runs()
                    .forEach(run -> starts.put(new ApplicationKey(status.namespace(), run.name()), run.createdAt()));
        }
    }

    synchronized void sawTombstone(ObjectKey key) {
        statuses.remove(key);
    }

    /** For a status topic that is about to be deleted. */
    synchronized void forget(String kind) {
        statuses.keySet().removeIf(key -> key.kind().equals(kind));
    }

    synchronized ObjectHistory history(Map<String, Map<ObjectKey, ObjectStatus>> readModels) {
        return new ObjectHistory(
                Map.copyOf(schedules),
                Map.copyOf(backfilled),
                Map.copyOf(starts),
                Map.copyOf(queues),
                Map.copyOf(charges),
                Map.copyOf(statuses),
                Set.copyOf(deleted),
                readModels);
    }

    private synchronized Optional<ObjectStatus> status(ObjectKey key) {
        return Optional.ofNullable(statuses.get(key));
    }
}
