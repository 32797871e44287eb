package dev.stoker.gc.metrics;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorCounts.Phase;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What has happened to one application between two statuses. A report that comes again changes no status, and so adds nothing.
 *
 * @param before absent for a new application. Any attempt in its first status is one of an earlier life of its object
 */
record Progress(@Nullable ApplicationStatus before, ApplicationStatus after) {

    boolean accepted() {
        return before == null;
    }

    boolean driverCreated() {
        return before != null
                && after.driver() != null
                && (before.driver() == null || before.attempt() != after.attempt());
    }

    boolean finished() {
        return after.state().isFinal() && (before == null || !before.state().isFinal());
    }

    List<Attempt> started() {
        return newly(Attempt::startedAt);
    }

    List<Attempt> ended() {
        return newly(Attempt::reason);
    }

    /**
     * Those that ran and have ended without failing. Not by the status's total, which lacks the many that Spark deletes, nor by
     * the completed pods, of which only the last few are listed.
     */
    long executorsSucceeded() {
        Map<String, Phase> pods = after.executors().pods();
        long ended = 0;
        long failed = 0;
        for (Map.Entry<String, Phase> pod : executorsBefore().pods().entrySet()) {
            Phase now = pods.getOrDefault(pod.getKey(), Phase.COMPLETED);
            if (pod.getValue() == Phase.RUNNING && (now == Phase.COMPLETED || now == Phase.FAILED)) {
                ended++;
                failed += now == Phase.FAILED ? 1 : 0;
            }
        }
        return Math.max(0, ended - Math.max(failed, executorsFailed()));
    }

    /** With those that were preempted or evicted, whose pods fail too. */
    long executorsFailed() {
        ExecutorCounts now = after.executors();
        ExecutorCounts was = executorsBefore();
        return Math.max(0, now.failed() + now.preempted() - was.failed() - was.preempted());
    }

    /** From acceptance until now, if the first attempt has just got its pod. */
    Optional<Duration> submitLatency() {
        return driverCreated() && after.attempt() == 1
                ? Optional.of(between(after.submittedAt(), after.updatedAt()))
                : Optional.empty();
    }

    /** From acceptance until the start of a driver, if that is the first and has just started. */
    Optional<Duration> startLatency() {
        return after.attempts().stream()
                .filter(attempt -> attempt.startedAt() != null)
                .findFirst()
                .filter(first ->
                        after.attempts().get(0).number() == 1 && started().contains(first))
                .map(Attempt::startedAt)
                .map(start -> between(after.submittedAt(), start));
    }

    /** From the request of the last attempt to its end, if the application ended with it. */
    Optional<Duration> executionTime() {
        return after.attempts().stream()
                .filter(last -> last.number() == after.attempt() && last.reason() == after.reason())
                .findFirst()
                .map(last ->
                        between(last.requestedAt(), Objects.requireNonNullElse(last.finishedAt(), after.updatedAt())));
    }

    /** Whether it tells of a driver's start or end, and all of that happened before this time. */
    boolean predates(Instant time) {
        List<Instant> times = Stream.concat(
                        started().stream().map(Attempt::startedAt),
                        ended().stream().map(Attempt::finishedAt))
                .filter(Objects::nonNull)
                .toList();
        return !times.isEmpty() && times.stream().allMatch(time::isAfter);
    }

    /** Never negative, although a clock may have been set back. */
    static Duration between(Instant from, Instant to) {
        return to.isBefore(from) ? Duration.ZERO : Duration.between(from, to);
    }

    /** The attempts that have this fact now, and did not have it. */
    private List<Attempt> newly(Function<Attempt, @Nullable Object> fact) {
        if (before == null) {
            return List.of();
        }
        List<Attempt> known = before.attempts();
        boolean lacked = !known.isEmpty() && fact.apply(known.get(known.size() - 1)) == null;
        int first = lacked ? before.attempt() : before.attempt() + 1;
        return after.attempts().stream()
                .filter(attempt -> attempt.number() >= first && fact.apply(attempt) != null)
                .toList();
    }

    private ExecutorCounts executorsBefore() {
        if (before == null) {
            return after.executors();
        }
        return before.attempt() == after.attempt() ? before.executors() : ExecutorCounts.NONE;
    }
}
