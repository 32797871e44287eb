package dev.stoker.events;

import dev.stoker.events.ApplicationStatus.Attempt;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * How long an application's drivers have run since it last started afresh. Suspensions, backoffs and the waits for a
 * driver are not part of it.
 *
 * @param partial whether attempts that the status no longer lists are missing from it
 */
public record RunTime(Duration duration, boolean partial) {

    /** Empty until a driver has started. */
    public static Optional<RunTime> of(ApplicationStatus status, Instant now) {
        Instant first = status.startedAt();
        if (first == null || status.attempts().isEmpty()) {
            return Optional.empty();
        }
        Duration sum = Duration.ZERO;
        for (Attempt attempt : status.attempts()) {
            Instant start = attempt.startedAt();
            Instant end = Objects.requireNonNullElse(attempt.finishedAt(), now);
            if (start != null && !start.isBefore(first) && end.isAfter(start)) {
                sum = sum.plus(Duration.between(start, end));
            }
        }
        Attempt oldest = status.attempts().get(0);
        // The node's clock may be behind gc's, so the time alone does not show that an attempt is missing.
        boolean partial =
                oldest.number() > 1 && !first.equals(oldest.startedAt()) && first.isBefore(oldest.requestedAt());
        return Optional.of(new RunTime(sum, partial));
    }

    /** In the caller's notation for durations. */
    public String describe(Function<Duration, String> notation) {
        return (partial ? "over " : "") + notation.apply(duration);
    }
}
