package dev.stoker.watcher.tracking;

import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.watcher.evidence.PodFacts;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reports each attempt's executors: the first change at once, and then at most once an interval however many change. */
final class ExecutorReporter {
    private record ExecutorReport(
            ExecutorCounts counts, @Nullable String waiting) {}

    private static final class AttemptState {
        final ExecutorCounter counter = new ExecutorCounter();

        @Nullable
        ExecutorReport last;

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
        attempt.counter.review(pod);
        if (pod.facts().role() == PodFacts.PodRole.EXECUTOR) {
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
        ExecutorReport now = new ExecutorReport(
                attempt.counter.counts(), attempt.counter.waiting().orElse(null));
        if (now.equals(attempt.last)) {
            return;
        }
        attempt.last = now;
        reports.report(new ExecutorsObserved(id, loop.now(), epoch, now.counts(), now.waiting()));
        attempt.resting = true;
        loop.after(interval, () -> {
            attempt.resting = false;
            if (attempt.changed) {
                onChange(id, attempt);
            }
        });
    }
}
