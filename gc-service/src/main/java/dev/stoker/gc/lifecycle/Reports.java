package dev.stoker.gc.lifecycle;

import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverInspected;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.DriverReport.ExecutorDisrupted;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.DriverReport.StrayRemoved;
import dev.stoker.events.DriverReport.SubmissionFailed;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.events.SparkUi;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Takes in what submitter and watcher report, which may come twice, late and out of order. */
final class Reports {
    private Reports() {}

    static void take(Step step, DriverReport report) {
        Draft app = step.app;
        Run run = app == null ? null : app.run;
        if (report instanceof StrayRemoved removed) {
            UnmatchedPods.forget(step, removed.id(), removed.podUid());
        } else if (app == null || run == null || !run.id().equals(report.id()) || isOfUnknownPod(step, run, report)) {
            UnmatchedPods.take(step, report);
        } else if (report instanceof DriverInspected inspected) {
            Inspections.take(app, run, inspected);
        } else if (report instanceof DriverCreated created) {
            created(app, run, created);
        } else if (report instanceof DriverObserved observed) {
            observed(app, run, observed);
        } else if (report instanceof DriverGone gone) {
            gone(app, run, gone);
        } else if (report instanceof DriverBlocked blocked) {
            blocked(app, run, blocked);
        } else if (report instanceof SubmissionFailed failed && run.ending() == null && !run.running()) {
            Attempts.fail(app, run, Cause.SUBMISSION, Reason.SUBMISSION_FAILED, Text.message(step, failed.message()));
        } else if (report instanceof DriverRemoved && !run.order().before(Run.Order.REMOVE)) {
            app.order(Run.Order.REMOVED);
        } else if (report instanceof ExecutorsObserved executors) {
            executors(app, run, executors);
        } else if (report instanceof ExecutorDisrupted lost && run.ending() == null) {
            app.warn(
                    "Executor" + lost.reason(),
                    Text.message(step, "Executor " + lost.podName() + ": " + lost.message()));
        }
    }

    /** A driver's preemption is news at once, while its pod may take a whole grace period to end. */
    static void take(Step step, Preemption preemption) {
        Draft app = step.app;
        Run run = app == null ? null : app.live();
        if (app == null
                || run == null
                || !preemption.role().equals("driver")
                || Cause.of(preemption.reason()) != Cause.DISRUPTION
                || !run.id().uid().equals(preemption.uid())
                || run.id().attempt() != preemption.attempt()
                || !run.pod().mayBe(preemption.podUid())
                || run.pod().disruption() != null) {
            return;
        }
        String message = Text.message(step, preemption.message());
        app.run = run.with(run.pod().with(new Pod.Disruption(preemption.reason(), message)));
        app.warn("Driver" + preemption.reason(), message);
    }

    private static boolean isOfUnknownPod(Step step, Run run, DriverReport report) {
        String podUid = null;
        if (report instanceof DriverObserved observed) {
            podUid = observed.podUid();
        } else if (report instanceof DriverGone gone) {
            podUid = gone.podUid();
        }
        return podUid != null && !podUid.equals(run.pod().uid()) && UnmatchedPods.isUnknown(step, podUid);
    }

    private static void created(Draft app, Run run, DriverCreated created) {
        if (run.removed() && !created.podUid().equals(run.pod().uid())) {
            UnmatchedPods.take(app.step, created);
        } else if (run.pod().made() == null) {
            Pod pod = run.pod().with(created.podUid(), new Pod.Made(created.sparkApplicationId(), created.ui()));
            Run taken = run.takenUp(app.step.now);
            app.run = (run.order() == Run.Order.RUN ? taken.blockedBy(null) : taken).with(pod);
            noteNewPod(app, run);
        } else if (run.running() && created.podUid().equals(run.pod().uid()) && isUiOfItsOwn(created.ui())) {
            app.run = run.with(
                    run.pod().with(created.podUid(), new Pod.Made(created.sparkApplicationId(), created.ui())));
        }
    }

    /** The submitter reports again when the UI has its own Service. A late copy of its first report must not undo that. */
    private static boolean isUiOfItsOwn(@Nullable SparkUi ui) {
        return ui != null && ui.service().endsWith("-ui-svc");
    }

    private static void observed(Draft app, Run run, DriverObserved observed) {
        Pod pod = run.pod();
        Pod.Seen last = pod.seen();
        // A restored etcd sets versions back. A start and an end happen once, so they are news at any version.
        boolean news = (observed.outcome() != null && run.ending() == null)
                || (observed.startedAt() != null && pod.startedAt() == null);
        boolean outdated =
                last != null && observed.version() < last.version() && !(news && pod.mayBe(observed.podUid()));
        if (!observed.podUid().equals(pod.uid())) {
            // An attempt can get a second pod: its submitter died before it recorded the first, which therefore could
            // not start, and someone deleted that one.
            boolean replaces = pod.uid() == null || (pod.startedAt() == null && run.ending() == null);
            if (!observed.podName().equals(run.podName())) {
                // Someone's copy of the driver, about which nothing was decided.
                UnmatchedPods.follow(app.step, observed);
                return;
            }
            if (run.removed() || !replaces) {
                if (!observed.terminating()) {
                    UnmatchedPods.remove(app.step, run.id(), observed.podName(), observed.podUid());
                }
                return;
            }
        }
        if (outdated || run.removed()) {
            return;
        }
        Pod.Seen seen = sighting(app.step, run, observed);
        // Once the driver is made, only the watcher can have been blocked.
        boolean unblocks = run.order() == Run.Order.RUN && pod.made() != null;
        Run next = see(app, unblocks ? run.blockedBy(null) : run, observed.podUid(), seen);
        if (next.ending() == null) {
            noteWait(app, pod.waiting(), seen.waiting());
            if (observed.outcome() != null) {
                Attempts.conclude(app, next, observed.outcome());
            }
        }
    }

    /** Takes in how the pod was last seen, and returns the attempt after that. */
    static Run see(Draft app, Run run, String podUid, Pod.Seen seen) {
        Run next = run.with(run.pod().with(podUid, seen));
        app.run = next;
        noteNewPod(app, run);
        if (run.ending() == null && run.pod().startedAt() == null && seen.startedAt() != null) {
            app.course = app.course.started(seen.startedAt());
            app.note("DriverRunning", "The driver started" + (seen.node() == null ? "." : " on " + seen.node() + "."));
        }
        return next;
    }

    private static Pod.Seen sighting(Step step, Run run, DriverObserved observed) {
        Pod.Seen last = run.pod().seen();
        Instant startedAt = run.pod().startedAt();
        if (startedAt == null && observed.startedAt() != null) {
            startedAt = Times.within(observed.startedAt(), run.requestedAt(), step.now);
        }
        return new Pod.Seen(
                observed.version(),
                observed.node(),
                startedAt,
                since(last == null ? null : last.readyAt(), observed.ready(), step.now),
                observed.ready(),
                since(run.pod().terminatingSince(), observed.terminating(), step.now),
                observed.holdsResources(),
                observed.waiting() == null ? null : Text.message(step, observed.waiting()));
    }

    static @Nullable Instant since(@Nullable Instant first, boolean holds, Instant now) {
        return first == null && holds ? now : first;
    }

    private static void gone(Draft app, Run run, DriverGone gone) {
        if (gone.podName().equals(run.podName()) && run.pod().mayBe(gone.podUid())) {
            Run next = run.with(run.pod().vanished(gone.podUid()));
            app.run = next;
            if (next.ending() == null) {
                Attempts.conclude(app, next, gone.outcome());
            }
        }
    }

    private static void blocked(Draft app, Run run, DriverBlocked blocked) {
        boolean overtaken = run.order() == Run.Order.RUN && run.pod().made() != null && !blocked.unwatched();
        if (!overtaken && !run.removed()) {
            String message = Text.message(app.step, blocked.message());
            app.run = run.takenUp(app.step.now).blockedBy(message);
            noteWait(app, run.blocked(), message);
        }
    }

    private static void executors(Draft app, Run run, ExecutorsObserved report) {
        Fleet fleet =
                run.fleet().after(report, report.waiting() == null ? null : Text.message(app.step, report.waiting()));
        app.run = run.with(fleet);
        // Only the first of a spell, since executors that come and go reword it all the time.
        if (run.ending() == null && run.fleet().waiting() == null) {
            noteWait(app, null, fleet.waiting());
        }
    }

    private static void noteNewPod(Draft app, Run before) {
        if (before.pod().uid() == null && before.ending() == null) {
            app.note(EventReasons.DRIVER_CREATED, "Driver pod " + before.podName() + " was created.");
        }
    }

    private static void noteWait(Draft app, @Nullable String before, @Nullable String waiting) {
        if (waiting != null && !waiting.equals(before)) {
            app.warn("Waiting", waiting);
        }
    }
}
