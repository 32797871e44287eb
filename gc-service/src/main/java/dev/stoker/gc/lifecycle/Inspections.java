package dev.stoker.gc.lifecycle;

import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.DriverReport.DriverInspected;
import dev.stoker.events.Topic;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Has the submitter read a pod from the API server before a deadline ends its attempt. The watcher's last report may be
 * old: it may be down, its watch may be frozen, or the namespace may have left its list.
 */
final class Inspections {
    /** How long an answer counts from when it was asked for. Without a usable one by then, gc asks again. */
    static final Duration VALIDITY = Duration.ofSeconds(15);

    private Inspections() {}

    /** Whether this very decision was caused by a fresh look at the pod. If not, one is asked for. */
    static boolean justLooked(Draft app, Run run) {
        Step step = app.step;
        if (step.inspected) {
            return true;
        }
        Run.Inspection last = run.inspection();
        if (last == null || app.reached(last.askedAt().plus(VALIDITY))) {
            app.run = run.with(new Run.Inspection(step.now, last == null ? null : waitingAfter(last)));
            InspectDriver order =
                    new InspectDriver(run.id(), run.podName(), run.pod().uid(), run.container(), step.now);
            step.publish(new Output(Topic.DRIVERS, order.key(), order));
            var unused = app.reached(step.now.plus(VALIDITY));
        }
        return false;
    }

    static void take(Draft app, Run run, DriverInspected report) {
        Step step = app.step;
        Run.Inspection asked = run.inspection();
        if (asked == null || run.ending() != null) {
            return;
        }
        // However late, since it ends nothing: a call to a frozen API server fails only when its time is up.
        if (report.trouble() != null) {
            String why = "A deadline has passed, and waits for a look at the pod. " + report.trouble();
            app.run = run.with(new Run.Inspection(asked.askedAt(), Text.message(step, why)));
            return;
        }
        if (!asked.askedAt().equals(report.askedAt())
                || step.now.isAfter(asked.askedAt().plus(VALIDITY))) {
            return;
        }
        if (report.ended()) {
            app.run = run.with(new Run.Inspection(
                    asked.askedAt(), "The driver has ended. Waiting for the watcher to report how."));
            return;
        }
        step.inspected = true;
        if (report.podUid() != null && report.startedAt() != null) {
            Run counted = run.with(run.fleet().peaking(report.executors()));
            app.run = Reports.see(app, counted, report.podUid(), sighting(step, run, report, report.startedAt()));
        }
    }

    /** Takes the order off its topic, once no deadline waits for it. */
    static void withdraw(Step step, @Nullable Run before, @Nullable Run after) {
        if (before != null && before.inspection() != null && (after == null || after.inspection() == null)) {
            step.publish(new Output(Topic.DRIVERS, InspectDriver.keyOf(step.key), null));
        }
    }

    private static String waitingAfter(Run.Inspection last) {
        return last.waiting() == null
                ? "A deadline has passed. Waiting for the submitter to look at the driver pod."
                : last.waiting();
    }

    /** Keeps the version, so that the watcher's fuller report of the same change is still taken. */
    private static Pod.Seen sighting(Step step, Run run, DriverInspected report, Instant startedAt) {
        Pod.Seen last = run.pod().seen();
        Instant known = run.pod().startedAt();
        return new Pod.Seen(
                last == null ? 0 : last.version(),
                run.pod().node(),
                known == null ? Times.within(startedAt, run.requestedAt(), step.now) : known,
                Reports.since(last == null ? null : last.readyAt(), report.ready(), step.now),
                report.ready(),
                run.pod().terminatingSince(),
                true,
                null);
    }
}
