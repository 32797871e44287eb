package dev.stoker.watcher.tracking;

import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Outcome;
import dev.stoker.watcher.diagnosis.LogScanner;
import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.rules.PendingReason;
import dev.stoker.watcher.rules.RootCauses;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reports a driver whenever something that gc acts on has changed, and at no other time. */
final class DriverReporter {
    /**
     * A new pod of which nothing is known yet is reported only if that lasts: the submitter has told of it already, and
     * in a burst the scheduler is seconds behind.
     */
    static final Duration FIRST_REPORT_WAIT = Duration.ofSeconds(5);

    /** How long a failure is held back for its log. gc keeps the first outcome, so the log cannot follow. */
    static final Duration LOG_WAIT = Duration.ofSeconds(5);

    private static final class ReportState {
        final OneShotTimer firstReportTimer = new OneShotTimer();
        final OneShotTimer logTimer = new OneShotTimer();

        @Nullable
        Outcome outcome;

        @Nullable
        DriverReport last;
    }

    private final EventLoop loop;
    private final ReportSink reports;
    private final LogKeeper logs;
    private final Map<TrackedPod, ReportState> states = new HashMap<>();
    private final BooleanSupplier leading;

    DriverReporter(EventLoop loop, ReportSink reports, LogKeeper logs, BooleanSupplier leading) {
        this.loop = loop;
        this.reports = reports;
        this.logs = logs;
        this.leading = leading;
    }

    /** Has every driver reported again at its next review. */
    void forgetLastReports() {
        states.values().forEach(each -> each.last = null);
    }

    void forget(TrackedPod pod) {
        states.remove(pod);
        logs.forget(pod);
    }

    /** Reports the pod although nothing has changed. */
    void repeat(TrackedPod pod) {
        Optional.ofNullable(states.get(pod)).ifPresent(state -> state.last = null);
        review(pod);
    }

    void review(TrackedPod pod) {
        if (!leading.getAsBoolean() || pod.facts().role() != PodFacts.PodRole.DRIVER) {
            return;
        }
        ReportState state = states.computeIfAbsent(pod, unused -> new ReportState());
        logs.review(pod, () -> {
            if (states.containsKey(pod)) {
                review(pod);
            }
        });
        if (state.last instanceof DriverGone || awaitsLog(pod, state)) {
            return;
        }
        PodFacts facts = pod.facts();
        Outcome outcome = explained(pod, state);
        if (pod.evidence().isGone()) {
            if (outcome != null) {
                report(state, new DriverGone(facts.id(), loop.now(), facts.name(), facts.uid(), outcome));
            }
        } else if (!isUnchanged(pod, state, outcome) && !awaitsFirstReport(pod, state)) {
            report(state, observed(pod, loop.now(), facts.version(), outcome));
        }
    }

    private void report(ReportState state, DriverReport report) {
        state.last = report;
        reports.report(report);
    }

    private boolean isUnchanged(TrackedPod pod, ReportState state, @Nullable Outcome outcome) {
        return state.last instanceof DriverObserved last
                && last.equals(observed(pod, last.at(), last.version(), outcome));
    }

    private boolean awaitsFirstReport(TrackedPod pod, ReportState state) {
        return isUntouched(pod.evidence())
                && !state.firstReportTimer.isOver(loop, FIRST_REPORT_WAIT, () -> review(pod));
    }

    private static boolean isUntouched(PodEvidence evidence) {
        return evidence.pod().node() == null
                && PendingReason.isWaiting(evidence)
                && PendingReason.of(evidence).isEmpty();
    }

    private boolean awaitsLog(TrackedPod pod, ReportState state) {
        return pod.hasFailed() && logs.isReading(pod) && !state.logTimer.isOver(loop, LOG_WAIT, () -> review(pod));
    }

    private @Nullable Outcome explained(TrackedPod pod, ReportState state) {
        LogScanner log = logs.take(pod).orElse(null);
        if (state.outcome == null) {
            state.outcome = pod.outcome()
                    .map(end -> RootCauses.explain(end, pod.evidence(), log))
                    .orElse(null);
        }
        return state.outcome;
    }

    private DriverObserved observed(TrackedPod tracked, Instant at, long version, @Nullable Outcome outcome) {
        PodEvidence evidence = tracked.evidence();
        PodFacts pod = evidence.pod();
        String waiting = isUntouched(evidence)
                ? "Pending: the scheduler " + pod.scheduler() + " has not given the pod a node yet"
                : PendingReason.of(evidence).orElse(null);
        return new DriverObserved(
                pod.id(),
                at,
                pod.name(),
                pod.uid(),
                version,
                pod.node(),
                pod.startedAt(),
                pod.ready(),
                evidence.isDeleted(),
                pod.phase() == PodFacts.PodPhase.LIVE,
                waiting,
                outcome,
                pod.node() == null ? null : pod.requests(),
                outcome != null && logs.isReading(tracked));
    }
}
