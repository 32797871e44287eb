package dev.stoker.watcher.tracking;

import dev.stoker.events.AttemptId;
import dev.stoker.events.Cure;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.ResourceRequests;
import dev.stoker.watcher.diagnosis.Diagnosis;
import dev.stoker.watcher.evidence.PodFacts;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reports each attempt's executors: the first change at once, and then at most once an interval however many change. */
final class ExecutorReporter {
    private record ExecutorReport(
            ExecutorCounts counts,
            @Nullable String waiting,
            ResourceRequests requests,
            List<ExecutorExit> exits,
            @Nullable Cure cure) {}

    private static final class AttemptState {
        final ExecutorCounter counter = new ExecutorCounter();

        @Nullable
        ExecutorReport last;

        @Nullable
        Diagnosis refusal;

        boolean resting;
        boolean changed;
    }

    private final EventLoop loop;
    private final ReportSink reports;
    private final Duration interval;
    private final Map<AttemptId, AttemptState> attempts = new HashMap<>();

    /** Absent while standing by. */
    private @Nullable String epoch;

    ExecutorReporter(EventLoop loop, ReportSink reports, Duration interval) {
        this.loop = loop;
        this.reports = reports;
        this.interval = interval;
    }

    void begin(String newEpoch) {
        epoch = newEpoch;
        attempts.forEach((id, attempt) -> {
            attempt.counter.resetTotals();
            attempt.last = null;
            if (attempt.counter.isActive()) {
                onChange(id, attempt);
            }
        });
    }

    void end() {
        epoch = null;
    }

    void review(TrackedPod pod) {
        AttemptId id = pod.facts().id();
        AttemptState attempt = attempts.computeIfAbsent(id, unused -> new AttemptState());
        attempt.counter.review(pod, loop.now());
        if (pod.facts().role() == PodFacts.PodRole.EXECUTOR) {
            onChange(id, attempt);
        }
    }

    /** What the driver's log last said of executors that Kubernetes refuses to create. */
    void onRefusal(AttemptId id, Optional<Diagnosis> refusal) {
        AttemptState attempt = attempts.get(id);
        if (attempt != null && !refusal.equals(Optional.ofNullable(attempt.refusal))) {
            attempt.refusal = refusal.orElse(null);
            onChange(id, attempt);
        }
    }

    void forget(TrackedPod pod) {
        attempts.computeIfPresent(pod.facts().id(), (id, attempt) -> {
            attempt.counter.forget(pod);
            return attempt.counter.isEmpty() ? null : attempt;
        });
    }

    private void onChange(AttemptId id, AttemptState attempt) {
        attempt.changed = true;
        if (attempt.resting || epoch == null) {
            return;
        }
        attempt.changed = false;
        ExecutorReport now = current(attempt);
        if (now.equals(attempt.last)) {
            return;
        }
        attempt.last = now;
        reports.report(new ExecutorsObserved(
                id,
                loop.now(),
                epoch,
                now.counts(),
                now.waiting(),
                now.requests(),
                now.exits().isEmpty() ? null : now.exits(),
                now.cure()));
        attempt.resting = true;
        loop.after(interval, () -> {
            attempt.resting = false;
            if (attempt.changed) {
                onChange(id, attempt);
            }
        });
    }

    private static ExecutorReport current(AttemptState attempt) {
        ExecutorCounter counter = attempt.counter;
        Diagnosis refusal = attempt.refusal;
        String waiting = refusal == null
                ? counter.waiting().orElse(null)
                : "Kubernetes refuses to create its executors: "
                        + refusal.error().message();
        return new ExecutorReport(
                counter.counts(),
                waiting,
                counter.requests(),
                counter.exits(),
                refusal == null ? null : refusal.cure());
    }
}
