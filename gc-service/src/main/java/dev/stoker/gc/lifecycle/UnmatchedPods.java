package dev.stoker.gc.lifecycle;

import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Outcome;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Topic;
import java.util.List;
import java.util.Optional;

/**
 * Decides about a driver pod that is not the current attempt's. The absence of a record is never a reason to delete:
 * Kafka may be the wrong one, or older than the cluster.
 *
 * <ul>
 *   <li>A pod of an attempt that is on record as over is a <i>stray</i>, and is removed.
 *   <li>A later attempt of a known application is adopted.
 *   <li>Any other is <i>unknown</i>. It is shown and followed, holds back new attempts under its name, and is removed
 *       only on request.
 * </ul>
 */
final class UnmatchedPods {
    /** Bounds what is stored under one name. Only copies of a driver under other pod names can exceed one. */
    static final int MAX_UNKNOWN = 20;

    private UnmatchedPods() {}

    static void take(Step step, DriverReport report) {
        if (report instanceof DriverObserved observed) {
            observed(step, observed);
        } else if (report instanceof DriverCreated created && isOver(step, created.id())) {
            remove(step, created.id(), created.podName(), created.podUid());
        } else if (report instanceof DriverGone gone && (isUnknown(step, gone.podUid()) || !isOver(step, gone.id()))) {
            forget(step, gone.id(), gone.podUid());
        }
    }

    static boolean isUnknown(Step step, String podUid) {
        return step.unknownPods().find(podUid).isPresent();
    }

    static void remove(Step step, AttemptId id, String podName, String podUid) {
        RemoveStray order = new RemoveStray(id, podName, podUid);
        step.publish(new Output(Topic.DRIVERS, order.key(), order));
    }

    /** The pod is gone. */
    static void forget(Step step, AttemptId id, String podUid) {
        step.store(step.unknownPods().without(podUid));
        step.publish(new Output(Topic.DRIVERS, RemoveStray.keyOf(id, podUid), null));
    }

    static Answer removeUnknown(Step step) {
        List<UnknownPods.Entry> entries = step.unknownPods().entries();
        if (entries.isEmpty()) {
            return new Answer(Result.NOT_FOUND, "There is no unknown driver of " + step.key + ".", null, List.of());
        }
        for (UnknownPods.Entry entry : entries) {
            UnknownDriver driver = entry.driver();
            step.store(step.unknownPods().with(new UnknownPods.Entry(driver, entry.version(), true)));
            remove(step, driver.id(), driver.podName(), driver.podUid());
        }
        String message = "The unknown driver of " + step.key + " is being removed.";
        return step.app == null
                ? new Answer(Result.DONE, message, null, List.of())
                : Answer.about(step.app, Result.DONE, message);
    }

    /** Why no attempt may start: an unknown driver runs, or has ended and still holds the pod's name. */
    static Optional<String> obstacle(Step step) {
        return step.unknownPods().entries().stream()
                .map(UnknownPods.Entry::driver)
                .filter(driver -> driver.reason() == null
                        || driver.podName().equals(step.spec().workload().podName()))
                .findFirst()
                .map(driver ->
                        "Waiting for driver pod %s to go. It %s, and Kafka has no record of it. To delete it: stoker unknown-drivers remove %s"
                                .formatted(
                                        driver.podName(),
                                        driver.reason() == null ? "has not ended" : "has ended",
                                        step.key));
    }

    private static void observed(Step step, DriverObserved observed) {
        if (isUnknown(step, observed.podUid())) {
            follow(step, observed);
        } else if (isOver(step, observed.id())) {
            if (!observed.terminating()) {
                remove(step, observed.id(), observed.podName(), observed.podUid());
            }
        } else if (step.app != null && Adoption.applies(step.app, observed)) {
            Adoption.adopt(step.app, observed);
            Reports.take(step, observed);
        } else {
            follow(step, observed);
        }
    }

    /** Publishes even what is unchanged: a watcher repeats its reports when the drivers topic was lost. */
    static void follow(Step step, DriverObserved observed) {
        UnknownPods pods = step.unknownPods();
        UnknownPods.Entry last = pods.find(observed.podUid()).orElse(null);
        if (last == null ? pods.entries().size() >= MAX_UNKNOWN : observed.version() < last.version()) {
            return;
        }
        if (last != null && last.removing()) {
            remove(step, observed.id(), observed.podName(), observed.podUid());
            return;
        }
        // No text of the pod's is kept: without the spec, nothing could take secrets out of it.
        Outcome outcome = observed.outcome();
        UnknownDriver driver = new UnknownDriver(
                observed.id(),
                observed.podName(),
                observed.podUid(),
                last == null ? step.now : last.driver().since(),
                observed.node(),
                observed.startedAt(),
                outcome == null ? null : outcome.reason(),
                outcome == null ? null : outcome.exitCode());
        step.store(pods.with(new UnknownPods.Entry(driver, observed.version(), false)));
        step.publish(new Output(Topic.DRIVERS, driver.key(), driver));
    }

    /** Whether gc has ordered that attempt and gone on from it, which it does only once the driver is removed. */
    private static boolean isOver(Step step, AttemptId id) {
        Run run = step.app == null ? null : step.app.run;
        if (run != null && run.id().uid().equals(id.uid())) {
            return id.attempt() < run.id().attempt() || (id.equals(run.id()) && run.removed());
        }
        return step.receipt(Receipt.Departed.id(id.uid())) instanceof Receipt.Departed departed
                && id.attempt() <= departed.counters().attempt();
    }
}
