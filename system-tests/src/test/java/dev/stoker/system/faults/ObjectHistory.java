package dev.stoker.system.faults;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The part of a {@link History} that is about schedules and queues.
 *
 * @param schedules those that were created
 * @param backfilled for each schedule, the past ticks that backfills were asked to run
 * @param starts when each run was started, by the run's key, as its schedule's status says
 * @param queues the limits of those that were created
 * @param charges what each driver pod counts as in its queue, by the pod's uid
 * @param statuses the documents that the status topics hold now
 * @param deleted the objects whose deletion was asked for
 * @param readModels what each gateway lists
 */
record ObjectHistory(
        Map<ObjectKey, SchedulePlan> schedules,
        Map<ObjectKey, Set<Instant>> backfilled,
        Map<ApplicationKey, Instant> starts,
        Map<ObjectKey, QueueLimits> queues,
        Map<String, Charge> charges,
        Map<ObjectKey, ObjectStatus> statuses,
        Set<ObjectKey> deleted,
        Map<String, Map<ObjectKey, ObjectStatus>> readModels) {

    /** Whether no schedule starts further runs, so that everything comes to an end. */
    boolean isAtRest() {
        return schedules.keySet().stream()
                .map(statuses::get)
                .allMatch(status -> status == null || ScheduleStatus.of(status).suspended());
    }

    /** The schedule of which this application is a run. */
    Optional<SchedulePlan> scheduleOf(ApplicationKey application) {
        return schedules.values().stream()
                .filter(schedule -> schedule.tickOf(application).isPresent())
                .findFirst();
    }

    /** A queue's spec, in whole cores and mebibytes. */
    record QueueLimits(int applications, int cores, int mebibytes) {}

    /** The test's own sum for a driver and its executors. It travels to the pod in an annotation. */
    record Charge(ObjectKey queue, int cores, int mebibytes) {
        static final String ANNOTATION = "test.stoker.dev/charge";

        static Charge parse(String text) {
            String[] words = text.split(" ", -1);
            return new Charge(
                    ObjectKey.parse(words[0]).orElseThrow(), Integer.parseInt(words[1]), Integer.parseInt(words[2]));
        }

        String format() {
            return queue + " " + cores + " " + mebibytes;
        }
    }
}
