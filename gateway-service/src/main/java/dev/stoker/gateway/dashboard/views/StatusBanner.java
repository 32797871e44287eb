package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptError;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The top of an application's page: where it stands, why, and what to try.
 *
 * @param error the root cause, where it is certain
 * @param message Stoker's or Kubernetes' own words, without what the banner shows apart
 * @param logTail the last lines of the attempt that failed, where the cause is not certain
 */
public record StatusBanner(
        String headline,
        @Nullable String error,
        String message,
        @Nullable String advice,
        @Nullable String logTail) {

    static StatusBanner of(ApplicationStatus status, boolean mayReadLogs, Instant now) {
        boolean troubled = status.state() == State.FAILED || status.state() == State.RESTARTING;
        Optional<Attempt> last =
                status.attempts().stream().reduce((earlier, later) -> later).filter(attempt -> troubled);
        String headline = status.deleting() ? "Being deleted" : headline(status, now);
        AttemptError error = last.filter(attempt -> attempt.reason() == status.reason())
                .map(Attempt::error)
                .filter(found -> !found.uncertain())
                .orElse(null);
        if (error != null) {
            String rest = status.message()
                    .replace(": " + error.describe(), error.describe().endsWith(".") ? "." : "")
                    .replace(error.hint() == null ? "" : " " + error.hint(), "");
            return new StatusBanner(headline, error.describe(), rest, error.hint(), null);
        }
        return new StatusBanner(
                headline,
                null,
                status.message().equals(headline + ".") ? "" : status.message(),
                troubled && status.reason() != null ? advice(status.reason()) : null,
                last.filter(attempt -> mayReadLogs)
                        .map(Attempt::logTail)
                        .filter(tail -> !tail.isBlank())
                        .map(String::stripTrailing)
                        .orElse(null));
    }

    private static String headline(ApplicationStatus status, Instant now) {
        String ran = Moment.ran(status, now);
        String why = status.reason() == null ? "" : ": " + cause(status.reason());
        return switch (status.state()) {
            case ACCEPTED -> accepted(status.queue(), now);
            case STARTING -> "Waiting for its driver to start";
            case RUNNING -> status.attempt() > 1 ? "Running attempt " + status.attempt() : "Running for " + ran;
            case STOPPING -> "Waiting for its driver to end";
            case RESTARTING ->
                status.nextAttemptAt() == null || !status.nextAttemptAt().isAfter(now)
                        ? "Restarting" + why
                        : "Restarting in " + Moment.between(now, status.nextAttemptAt(), now) + why;
            case SUSPENDED -> "Suspended until it is resumed";
            case SUCCEEDED -> ran.isEmpty() ? "Succeeded" : "Succeeded in " + ran;
            case FAILED -> status.attempt() == 0 ? "Failed before its first attempt" : "Failed" + why;
            case STOPPED -> "Stopped on request";
        };
    }

    private static String accepted(@Nullable QueuePlace place, Instant now) {
        if (place == null || place.admittedAt() != null) {
            return "Waiting for its driver to be created";
        }
        return "Waiting for " + Moment.between(place.since(), null, now) + " in the queue " + place.name()
                + (place.position() == null ? "" : ", at position " + Amounts.count(place.position()));
    }

    private static String cause(Reason reason) {
        return switch (reason) {
            case COMPLETED -> "the last run completed";
            case DRIVER_ERROR -> "the driver ended with an error";
            case OUT_OF_MEMORY -> "the driver ran out of memory";
            case SUBMISSION_FAILED -> "the driver could not be created";
            case START_TIMED_OUT -> "it did not start in time";
            case TIMED_OUT -> "it ran longer than its limit";
            case PREEMPTED -> "the driver was preempted";
            case EVICTED -> "the driver was evicted";
            case DRIVER_DELETED -> "the driver's pod was deleted";
            case SUPERSEDED -> "the last run was replaced";
            case STOPPED -> "the last run was stopped";
            case SUSPENDED -> "it was suspended";
        };
    }

    /** Absent where the status's message says all that there is to say. */
    private static @Nullable String advice(Reason reason) {
        return switch (reason) {
            case SUBMISSION_FAILED -> "Correct what the message names, and apply the manifest again.";
            case START_TIMED_OUT ->
                "The events say what it waited for. The annotation stoker.dev/start-timeout-seconds allows more time.";
            case TIMED_OUT -> "The annotation stoker.dev/timeout-seconds sets the limit.";
            case PREEMPTED, EVICTED ->
                "A higher priority class protects the driver. With any restart policy but Never, Stoker retries"
                        + " without spending a failure retry.";
            case DRIVER_DELETED -> "Something other than Stoker deleted it. The cluster's audit log says who.";
            case COMPLETED, DRIVER_ERROR, OUT_OF_MEMORY, SUPERSEDED, STOPPED, SUSPENDED -> null;
        };
    }
}
