package dev.stoker.gc.lifecycle.reports;

import dev.stoker.events.Clipping;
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
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.events.SparkUi;
import dev.stoker.gc.lifecycle.attempts.Attempts;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.deadlines.Inspections;
import dev.stoker.gc.lifecycle.failures.Hints;
import dev.stoker.gc.lifecycle.history.Metering;
import dev.stoker.gc.lifecycle.model.ExecutorStats;
import dev.stoker.gc.lifecycle.model.HistoryUrlFormat;
import dev.stoker.gc.lifecycle.model.PodState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.TerminationCause;
import dev.stoker.gc.lifecycle.model.Text;
import dev.stoker.gc.lifecycle.model.Times;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes in what submitter and watcher report, which may come twice, late and out of order. */
public final class DriverReports {
    private static final int MAX_EXIT_TEXT = 300;

    private DriverReports() {}

    public static void take(ReconcileContext context, @Nullable WorkingCopy app, DriverReport report) {
        if (app != null && report instanceof DriverObserved pod && Adoption.applies(app, pod)) {
            Adoption.adopt(app, pod);
        }
        Run run = app == null ? null : app.run;
        if (report instanceof StrayRemoved removed) {
            UnmatchedPods.forget(context, removed.id(), removed.podUid());
        } else if (app == null
                || run == null
                || !run.id().equals(report.id())
                || isOfUnknownPod(context, run, report)) {
            UnmatchedPods.take(context, run, report);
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
        } else if (report instanceof SubmissionFailed failed && run.termination() == null && !run.running()) {
            Attempts.fail(
                    app, run, TerminationCause.SUBMISSION, Reason.SUBMISSION_FAILED, context.scrub(failed.message()));
        } else if (report instanceof DriverRemoved && !run.order().before(Run.Order.REMOVE)) {
            app.order(Run.Order.REMOVED);
        } else if (report instanceof ExecutorsObserved executors) {
            executors(app, run, executors);
        } else if (report instanceof ExecutorDisrupted lost && run.termination() == null) {
            app.warn("Executor" + lost.reason(), context.scrub("Executor " + lost.podName() + ": " + lost.message()));
        }
    }

    /** A driver's preemption is news at once, while its pod may take a whole grace period to end. */
    public static void take(WorkingCopy app, Preemption preemption) {
        Run run = app.live();
        if (run == null
                || !preemption.role().equals("driver")
                || TerminationCause.of(preemption.reason()) != TerminationCause.DISRUPTION
                || !run.id().uid().equals(preemption.uid())
                || run.id().attempt() != preemption.attempt()
                || !run.pod().mayBe(preemption.podUid())
                || run.pod().disruption() != null) {
            return;
        }
        String message = app.context.scrub(preemption.message());
        app.run = run.withPod(run.pod().withDisruption(new PodState.Disruption(preemption.reason(), message)));
        app.warn("Driver" + preemption.reason(), message);
    }

    private static boolean isOfUnknownPod(ReconcileContext context, Run run, DriverReport report) {
        String podUid = null;
        if (report instanceof DriverObserved observed) {
            podUid = observed.podUid();
        } else if (report instanceof DriverGone gone) {
            podUid = gone.podUid();
        }
        return podUid != null && !podUid.equals(run.pod().uid()) && UnmatchedPods.isUnknown(context, podUid);
    }

    private static void created(WorkingCopy app, Run run, DriverCreated created) {
        if (run.removed() && !created.podUid().equals(run.pod().uid())) {
            UnmatchedPods.take(app.context, run, created);
        } else if (run.pod().made() == null) {
            PodState pod = run.pod().created(created.podUid(), made(app.context, created));
            Run taken = run.takenUp(app.context.now);
            app.run = (run.order() == Run.Order.RUN ? taken.withBlocked(null) : taken).withPod(pod);
            Attempts.noteNewPod(app, run);
            Objects.requireNonNullElse(created.warnings(), List.<String>of()).stream()
                    .limit(DriverCreated.MAX_WARNINGS)
                    .forEach(warning -> app.warn("KubernetesWarning", app.context.scrub(warning)));
        } else if (run.running() && created.podUid().equals(run.pod().uid()) && isUiOfItsOwn(created.ui())) {
            app.run = run.withPod(run.pod().created(created.podUid(), made(app.context, created)));
        }
    }

    private static PodState.Made made(ReconcileContext context, DriverCreated created) {
        HistoryUrlFormat urls = context.settings.historyUrls();
        String id = created.sparkApplicationId();
        return new PodState.Made(id, created.ui(), urls == null || id == null ? null : urls.of(context.key, id));
    }

    /** The submitter reports again when the UI has its own Service. A late copy of its first report must not undo that. */
    private static boolean isUiOfItsOwn(@Nullable SparkUi ui) {
        return ui != null && ui.service().endsWith("-ui-svc");
    }

    private static void observed(WorkingCopy app, Run run, DriverObserved observed) {
        PodState pod = run.pod();
        PodState.Seen last = pod.seen();
        // A restored etcd sets versions back. A start and an end happen once, so they are news at any version.
        boolean news = (observed.outcome() != null && run.termination() == null)
                || (observed.startedAt() != null && pod.startedAt() == null);
        boolean outdated =
                last != null && observed.version() < last.version() && !(news && pod.mayBe(observed.podUid()));
        if (!observed.podUid().equals(pod.uid())) {
            // An attempt can get a second pod: its submitter died before it recorded the first, which therefore could
            // not start, and someone deleted that one.
            boolean replaces = pod.uid() == null || (pod.startedAt() == null && run.termination() == null);
            if (!observed.podName().equals(run.podName())) {
                // Someone's copy of the driver, about which nothing was decided.
                UnmatchedPods.follow(app.context, observed);
                return;
            }
            if (run.removed() || !replaces) {
                if (!observed.terminating()) {
                    UnmatchedPods.remove(app.context, run.id(), observed.podName(), observed.podUid());
                }
                return;
            }
        }
        if (outdated || run.removed()) {
            return;
        }
        PodState.Seen seen = sighting(app.context, run, observed);
        // Once the driver is made, only the watcher can have been blocked.
        boolean unblocks = run.order() == Run.Order.RUN && pod.made() != null;
        Run next = Attempts.observe(app, unblocks ? run.withBlocked(null) : run, observed.podUid(), seen);
        if (next.termination() == null) {
            // A driver that is first seen when it has run for a while has held its node since its start.
            Instant since = next.usage() == null && seen.startedAt() != null ? seen.startedAt() : observed.at();
            next = Metering.update(next, Times.within(since, run.requestedAt(), app.context.now));
            app.run = next;
            noteWait(app, pod.waiting(), seen.waiting());
            if (observed.outcome() != null) {
                Attempts.conclude(app, next, observed.outcome());
            }
        }
    }

    private static PodState.Seen sighting(ReconcileContext context, Run run, DriverObserved observed) {
        PodState.Seen last = run.pod().seen();
        Instant startedAt = run.pod().startedAt();
        if (startedAt == null && observed.startedAt() != null) {
            startedAt = Times.within(observed.startedAt(), run.requestedAt(), context.now);
        }
        return new PodState.Seen(
                observed.version(),
                observed.node(),
                startedAt,
                Times.since(last == null ? null : last.readyAt(), observed.ready(), context.now),
                observed.ready(),
                Times.since(run.pod().terminatingSince(), observed.terminating(), context.now),
                observed.holdsResources(),
                observed.waiting() == null ? null : context.scrub(observed.waiting()),
                observed.requests(),
                observed.keepingLog());
    }

    private static void gone(WorkingCopy app, Run run, DriverGone gone) {
        if (gone.podName().equals(run.podName()) && run.pod().mayBe(gone.podUid())) {
            Run next = run.withPod(run.pod().withUid(gone.podUid()).withGone(true));
            app.run = next;
            if (next.termination() == null) {
                Attempts.conclude(app, next, gone.outcome());
            }
        }
    }

    private static void blocked(WorkingCopy app, Run run, DriverBlocked blocked) {
        boolean overtaken = run.order() == Run.Order.RUN && run.pod().made() != null && !blocked.unwatched();
        if (!overtaken && !run.removed()) {
            String message = app.context.scrub(blocked.message());
            app.run = run.takenUp(app.context.now).withBlocked(message);
            noteWait(app, run.blocked(), message);
        }
    }

    private static void executors(WorkingCopy app, Run run, ExecutorsObserved report) {
        ReconcileContext context = app.context;
        String hint = Objects.requireNonNullElse(Hints.of(report.cure(), app.definition.format()), "");
        ExecutorStats executorStats = run.executorStats()
                .after(report, report.waiting() == null ? null : Text.sentences(context.scrub(report.waiting()), hint))
                .losing(newExits(context, run, report));
        app.run = Metering.update(
                run.withExecutorStats(executorStats), Times.within(report.at(), run.requestedAt(), context.now));
        // Only the first reason of a wait, since executors that come and go reword it all the time.
        if (run.termination() == null && run.executorStats().waiting() == null) {
            noteWait(app, null, executorStats.waiting());
        }
    }

    private static List<ExecutorExit> newExits(ReconcileContext context, Run run, ExecutorsObserved report) {
        List<String> known =
                run.executorStats().lost().stream().map(ExecutorExit::podName).toList();
        return Objects.requireNonNullElse(report.exits(), List.<ExecutorExit>of()).stream()
                .limit(ExecutorExit.MAX_KEPT)
                .filter(exit -> !known.contains(exit.podName()))
                .map(exit -> new ExecutorExit(
                        Clipping.head(exit.podName(), MAX_EXIT_TEXT),
                        Times.within(exit.at(), run.requestedAt(), context.now),
                        Clipping.head(exit.reason(), MAX_EXIT_TEXT),
                        exit.exitCode(),
                        Clipping.head(context.scrub(exit.message()), MAX_EXIT_TEXT)))
                .toList();
    }

    private static void noteWait(WorkingCopy app, @Nullable String before, @Nullable String waiting) {
        if (waiting != null && !waiting.equals(before)) {
            app.warn("Waiting", waiting);
        }
    }
}
