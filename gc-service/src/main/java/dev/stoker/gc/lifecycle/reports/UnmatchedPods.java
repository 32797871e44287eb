package dev.stoker.gc.lifecycle.reports;

import dev.stoker.engine.Answer;
import dev.stoker.engine.Output;
import dev.stoker.engine.Receipt;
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
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.UnknownPods;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides about a driver pod that is not the current attempt's. The absence of a record is never a reason to delete:
 * Kafka may be the wrong one, or older than the cluster.
 *
 * <ul>
 *   <li>A pod of an attempt that is on record as over is a <i>stray</i>, and is removed.
 *   <li>A later attempt of a known application is {@link Adoption adopted}.
 *   <li>Any other is <i>unknown</i>. It is shown and followed, holds back new attempts under its name, and is removed
 *       only on request.
 * </ul>
 */
public final class UnmatchedPods {
    /** Bounds what is stored under one name. Only copies of a driver under other pod names can exceed one. */
    public static final int MAX_UNKNOWN = 20;

    private UnmatchedPods() {}

    public static void take(ReconcileContext context, @Nullable Run current, DriverReport report) {
        if (report instanceof DriverObserved observed) {
            observed(context, current, observed);
        } else if (report instanceof DriverCreated created && isOver(context, current, created.id())) {
            remove(context, created.id(), created.podName(), created.podUid());
        } else if (report instanceof DriverGone gone
                && (isUnknown(context, gone.podUid()) || !isOver(context, current, gone.id()))) {
            forget(context, gone.id(), gone.podUid());
        }
    }

    public static boolean isUnknown(ReconcileContext context, String podUid) {
        return context.unknownPods().find(podUid).isPresent();
    }

    public static void remove(ReconcileContext context, AttemptId id, String podName, String podUid) {
        RemoveStray order = new RemoveStray(id, podName, podUid);
        context.tx.publish(new Output(Topic.DRIVERS, order.key(), order));
    }

    /** The pod is gone. */
    public static void forget(ReconcileContext context, AttemptId id, String podUid) {
        context.store(context.unknownPods().without(podUid));
        context.tx.publish(new Output(Topic.DRIVERS, RemoveStray.keyOf(id, podUid), null));
    }

    public static Answer removeUnknown(ReconcileContext context, @Nullable WorkingCopy app) {
        List<UnknownPods.Entry> entries = context.unknownPods().entries();
        if (entries.isEmpty()) {
            return new Answer(Result.NOT_FOUND, "There is no unknown driver of " + context.key + ".", null);
        }
        for (UnknownPods.Entry entry : entries) {
            UnknownDriver driver = entry.driver();
            context.store(context.unknownPods().with(new UnknownPods.Entry(driver, entry.version(), true)));
            remove(context, driver.id(), driver.podName(), driver.podUid());
        }
        String message = "The unknown driver of " + context.key + " is being removed.";
        return new Answer(Result.DONE, message, app == null ? null : app.definition.uid());
    }

    /** Why no attempt may start: an unknown driver runs, or has ended and still holds the pod's name. */
    public static Optional<String> obstacle(ReconcileContext context) {
        return context.unknownPods().entries().stream()
                .map(UnknownPods.Entry::driver)
                .filter(driver -> driver.reason() == null
                        || driver.podName().equals(context.spec().workload().podName()))
                .findFirst()
                .map(driver ->
                        "Waiting for driver pod %s to go. It %s, and Kafka has no record of it. To delete it: stoker unknown-drivers remove %s"
                                .formatted(
                                        driver.podName(),
                                        driver.reason() == null ? "has not ended" : "has ended",
                                        context.key));
    }

    private static void observed(ReconcileContext context, @Nullable Run current, DriverObserved observed) {
        if (isUnknown(context, observed.podUid())) {
            follow(context, observed);
        } else if (isOver(context, current, observed.id())) {
            if (!observed.terminating()) {
                remove(context, observed.id(), observed.podName(), observed.podUid());
            }
        } else {
            follow(context, observed);
        }
    }

    /** Publishes even what is unchanged: a watcher repeats its reports when the drivers topic was lost. */
    public static void follow(ReconcileContext context, DriverObserved observed) {
        UnknownPods pods = context.unknownPods();
        UnknownPods.Entry last = pods.find(observed.podUid()).orElse(null);
        if (last == null ? pods.entries().size() >= MAX_UNKNOWN : observed.version() < last.version()) {
            return;
        }
        if (last != null && last.removing()) {
            remove(context, observed.id(), observed.podName(), observed.podUid());
            return;
        }
        // No text of the pod's is kept: without the spec, nothing could take secrets out of it.
        Outcome outcome = observed.outcome();
        UnknownDriver driver = new UnknownDriver(
                observed.id(),
                observed.podName(),
                observed.podUid(),
                last == null ? context.now : last.driver().since(),
                observed.node(),
                observed.startedAt(),
                outcome == null ? null : outcome.reason(),
                outcome == null ? null : outcome.exitCode());
        context.store(pods.with(new UnknownPods.Entry(driver, observed.version(), false)));
        context.tx.publish(new Output(Topic.DRIVERS, driver.key(), driver));
    }

    /** Whether gc has ordered that attempt and gone on from it, which it does only once the driver is removed. */
    static boolean isOver(ReconcileContext context, @Nullable Run run, AttemptId id) {
        if (run != null && run.id().uid().equals(id.uid())) {
            return id.attempt() < run.id().attempt() || (id.equals(run.id()) && run.removed());
        }
        Receipt.Departed departed = context.tx.removal(id.uid());
        return departed != null && id.attempt() <= departed.counters().attempt();
    }
}
