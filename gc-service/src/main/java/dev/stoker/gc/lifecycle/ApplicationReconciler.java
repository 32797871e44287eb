package dev.stoker.gc.lifecycle;

import dev.stoker.engine.Answer;
import dev.stoker.engine.Controller;
import dev.stoker.engine.Input;
import dev.stoker.engine.Message;
import dev.stoker.engine.Transaction;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.attempts.Attempts;
import dev.stoker.gc.lifecycle.attempts.Settling;
import dev.stoker.gc.lifecycle.attempts.Teardown;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.deadlines.Deadlines;
import dev.stoker.gc.lifecycle.deadlines.Inspections;
import dev.stoker.gc.lifecycle.failures.FailingExecutors;
import dev.stoker.gc.lifecycle.history.Departure;
import dev.stoker.gc.lifecycle.history.ExecutorTimeline;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.queueing.QueueAnswers;
import dev.stoker.gc.lifecycle.queueing.Seats;
import dev.stoker.gc.lifecycle.reports.DriverReports;
import dev.stoker.gc.lifecycle.reports.UnmatchedPods;
import dev.stoker.gc.lifecycle.requests.Admission;
import dev.stoker.gc.lifecycle.requests.Commands;
import dev.stoker.gc.lifecycle.requests.ObjectDrivers;
import dev.stoker.gc.lifecycle.requests.Ownership;
import dev.stoker.gc.lifecycle.requests.Reruns;
import dev.stoker.gc.lifecycle.status.Orders;
import dev.stoker.gc.lifecycle.status.Republication;
import dev.stoker.gc.lifecycle.status.StatusDocument;
import dev.stoker.kinds.queue.QueueMessage;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One decision about an application. It keeps these properties for any order and repetition of inputs:
 *
 * <ul>
 *   <li>a driver is ordered only after the submitter has confirmed that the last one under that name is gone;
 *   <li>an attempt is ordered to run once, and its first outcome stands;
 *   <li>a pod is removed only on a recorded decision about its attempt, or on request;
 *   <li>an application that is not final has a message that says what it waits for.
 * </ul>
 */
final class ApplicationReconciler implements Controller.Reconciler {
    private final ReconcileContext context;
    private final Transaction tx;
    private final @Nullable Application before;
    private @Nullable WorkingCopy app;

    ApplicationReconciler(ReconcileContext context) {
        this.context = context;
        this.tx = context.tx;
        this.before = tx.load(Application.class);
        this.app = before == null ? null : new WorkingCopy(context, before);
    }

    @Override
    public Answer handle(Input.Command command) {
        if (command instanceof ApplicationInput.Submit submit) {
            Admission admission = new Admission(context, app, submit);
            Answer answer = admission.decide();
            app = admission.application();
            return answer;
        } else if (command instanceof ApplicationInput.EditAndRerun rerun) {
            return Reruns.decide(context, app, rerun);
        } else if (command instanceof ApplicationInput.RemoveUnknown) {
            return UnmatchedPods.removeUnknown(context, app);
        } else if (command instanceof ApplicationInput.Orphan) {
            return Ownership.orphan(context, app, command.sender());
        } else if (command instanceof ApplicationInput.LookUp) {
            return Ownership.lookUp(context, app, command.sender());
        } else if (command instanceof ApplicationInput.CheckRestart check) {
            return ObjectDrivers.checkRestart(context, check.request());
        } else if (command instanceof ApplicationInput.RemoveObjectDriver remove) {
            return ObjectDrivers.remove(context, app, remove.request());
        }
        return Commands.obey(context, app, (ApplicationInput.Control) command);
    }

    @Override
    public void observe(Input input) {
        if (input instanceof ApplicationInput.Reported reported) {
            DriverReports.take(context, app, reported.report());
        } else if (app != null && input instanceof ApplicationInput.Disrupted disrupted) {
            DriverReports.take(app, disrupted.preemption());
        } else if (app != null
                && input instanceof Message.Notice notice
                && notice.from().kind().equals(QueueStatus.KIND)) {
            QueueAnswers.take(app, notice.body(QueueMessage.class));
        } else if (input instanceof Message.Wake wake) {
            context.wokenBy = wake.announcer();
        }
    }

    @Override
    public @Nullable Status reconcile() {
        if (app == null) {
            return null;
        }
        advance(app);
        Run was = before == null ? null : before.run();
        publishOrder(was, app);
        Inspections.withdraw(context, was, app.run);

        Application after = app.snapshot();
        Status previous = before == null ? null : StatusDocument.of(before);
        tx.previousStatus(previous);
        if (previous == null || !previous.equals(StatusDocument.of(after))) {
            after = app.revise();
            tx.publishStatus(Topic.STATUS, StatusDocument.of(after));
        }
        if (app.intent.deleting() && app.driverGone()) {
            Departure.record(app, "The application was removed.");
            tx.publishStatus(Topic.STATUS, null);
            tx.publish(Topic.SPECS, null);
            after = null;
        }
        tx.save(before, after);
        return after == null ? null : StatusDocument.of(after);
    }

    @Override
    public @Nullable Status republish(Set<Topic> lost) {
        if (before == null) {
            return null;
        }
        Republication.of(before, context::spec, lost).forEach(tx::publish);
        if (app != null && lost.contains(Topic.REKEYED)) {
            Seats.claimAgain(app);
        }
        return StatusDocument.of(before);
    }

    /** Moves it as far toward its desired state as the facts and the clock allow. A second call changes nothing. */
    private void advance(WorkingCopy app) {
        Deadlines.enforce(app);
        Settling.settle(app, () -> {});
        Settling.expire(app);
        Teardown.order(app);
        Seats.review(app);
        Instant due = app.intent.nextAttemptAt();
        if (app.intent.desired() == DesiredState.START && (due == null || context.reached(due)) && app.driverGone()) {
            app.heldBack = UnmatchedPods.obstacle(context).orElse(null);
            if (app.heldBack == null && Seats.admits(app)) {
                Attempts.start(app);
                Deadlines.enforce(app);
            }
        }
        FailingExecutors.review(app);
        ExecutorTimeline.sample(app);
    }

    /** An order is repeated when its driver starts, if the UI's Service has waited for that. */
    private void publishOrder(@Nullable Run was, WorkingCopy app) {
        Run run = app.run;
        if (run == null) {
            return;
        }
        boolean same = was != null && was.id().equals(run.id()) && was.order() == run.order();
        if (!same
                || (was != null
                        && !was.running()
                        && run.running()
                        && context.spec().workload().wantsPlainUiService())) {
            tx.publish(Topic.DRIVERS, Orders.of(app.snapshot(), context::spec));
        }
    }
}
