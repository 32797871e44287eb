package dev.stoker.gc.lifecycle;

import dev.stoker.spec.Policy;
import dev.stoker.spec.Policy.Restart;
import dev.stoker.spec.Retries;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The restart rules: whether an attempt that ended is followed by another, and when. */
final class Restarts {
    private static final Duration MAX_LINEAR_BACKOFF = Duration.ofMinutes(10);
    private static final Duration HEALTHY_RUN = Duration.ofMinutes(10);

    private Restarts() {}

    /** An attempt that ended. */
    record Ended(Cause cause, Instant start, Instant end) {
        boolean lasted(long millis) {
            return !end.isBefore(Times.after(start, millis));
        }
    }

    /**
     * What follows.
     *
     * @param retryAt absent: the application ends
     * @param why the rule that decided, for the user; empty where there is nothing to explain
     */
    record Verdict(@Nullable Instant retryAt, Tally tally, String why) {}

    static Verdict judge(Policy policy, long disruptionRetries, Tally before, Ended ended) {
        if (!covers(policy, ended.cause())) {
            return new Verdict(null, before, "");
        }
        Tally tally = forgive(policy.retries(), before, ended).after(ended.cause());
        String rule = "The restart policy is Always.";
        for (Budget budget :
                budgets(policy, disruptionRetries, tally, ended.cause()).toList()) {
            if (budget.spent() > budget.limit()) {
                return new Verdict(null, tally, "No retry is left: " + budget.name() + " is " + budget.limit() + ".");
            }
            rule = "Retry " + budget.spent() + " of " + budget.limit() + " (" + budget.name() + ").";
        }
        Instant due = due(policy.retries(), tally, ended);
        return new Verdict(due.isAfter(ended.end()) ? due : ended.end(), tally, rule);
    }

    /** Which endings each policy retries. */
    private static boolean covers(Policy policy, Cause cause) {
        if (cause == Cause.DISRUPTION) {
            return policy.restart() != Restart.NEVER && (policy.disruptionRetries() != null || allowsAnyRetry(policy));
        }
        return switch (policy.restart()) {
            case NEVER -> false;
            case ON_INFRASTRUCTURE_FAILURE -> cause == Cause.SUBMISSION || cause == Cause.SLOW_START;
            case ON_FAILURE -> cause != Cause.SUCCESS;
            case ALWAYS -> true;
        };
    }

    private static boolean allowsAnyRetry(Policy policy) {
        return Stream.of(Cause.FAILURE, Cause.SUBMISSION)
                .anyMatch(cause -> budgets(policy, 0, Tally.ZERO, cause).allMatch(budget -> budget.limit() > 0));
    }

    /** A long run starts kubeflow's backoff over, and with {@code restartCounterResetMillis} all of Apache's counts. */
    private static Tally forgive(Retries retries, Tally tally, Ended ended) {
        if (retries instanceof Retries.Constant apache) {
            Long reset = apache.counterResetMillis();
            return reset != null && ended.lasted(reset) ? Tally.ZERO : tally;
        }
        boolean ran = ended.cause() != Cause.SUBMISSION && ended.cause() != Cause.SLOW_START;
        return ran && ended.lasted(HEALTHY_RUN.toMillis()) ? tally.withoutStreak() : tally;
    }

    /** A limit under the name by which the user knows it; {@code spent} includes the retry in question. */
    private record Budget(String name, long spent, long limit) {}

    /** The limits that this retry must keep. */
    private static Stream<Budget> budgets(Policy policy, long disruptionRetries, Tally tally, Cause cause) {
        Retries retries = policy.retries();
        if (retries instanceof Retries.Linear && policy.restart() == Restart.ALWAYS) {
            return Stream.of();
        }
        if (cause == Cause.DISRUPTION) {
            return Stream.of(new Budget("stoker.dev/disruption-retries", tally.disruptions(), disruptionRetries));
        }
        if (retries instanceof Retries.Linear kubeflow) {
            return Stream.of(
                    cause == Cause.SUBMISSION
                            ? new Budget(
                                    "onSubmissionFailureRetries", tally.submissions(), kubeflow.onSubmissionFailure())
                            : new Budget("onFailureRetries", tally.failures(), kubeflow.onFailure()));
        }
        if (retries instanceof Retries.Constant apache) {
            Budget all = new Budget("maxRestartAttempts", tally.restarts(), apache.maxRestarts());
            if (cause == Cause.SUBMISSION && apache.maxOnSchedulingFailure() != null) {
                return Stream.of(
                        all,
                        new Budget(
                                "maxRestartOnSchedulingFailure",
                                tally.submissionsInARow(),
                                apache.maxOnSchedulingFailure()));
            }
            if (cause != Cause.SUCCESS && apache.maxOnFailure() != null) {
                return Stream.of(all, new Budget("maxRestartOnFailure", tally.inARow(), apache.maxOnFailure()));
            }
            return Stream.of(all);
        }
        return Stream.of(new Budget("max_retries", tally.restarts(), ((Retries.Spaced) retries).maxRetries()));
    }

    /** The earliest time for the next attempt. */
    private static Instant due(Retries retries, Tally tally, Ended ended) {
        Cause cause = ended.cause();
        if (retries instanceof Retries.Linear kubeflow) {
            long interval =
                    cause == Cause.SUBMISSION ? kubeflow.submissionIntervalMillis() : kubeflow.failureIntervalMillis();
            long steps = cause == Cause.DISRUPTION ? 1 : tally.inARow();
            // The cap stops the growth. It does not shorten an interval that the user asked for.
            long cap = Math.max(interval, MAX_LINEAR_BACKOFF.toMillis());
            return Times.after(ended.start(), (long) Math.min((double) interval * steps, (double) cap));
        }
        if (retries instanceof Retries.Constant apache) {
            Long backoff = cause == Cause.SUBMISSION ? apache.schedulingBackoffMillis() : null;
            if (backoff == null && cause != Cause.SUCCESS) {
                backoff = apache.failureBackoffMillis();
            }
            return Times.after(ended.end(), backoff == null ? apache.backoffMillis() : backoff);
        }
        return Times.after(ended.start(), ((Retries.Spaced) retries).minIntervalMillis());
    }
}
