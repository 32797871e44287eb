package dev.stoker.gc.lifecycle.attempts;

import dev.stoker.gc.lifecycle.model.RetryCounts;
import dev.stoker.gc.lifecycle.model.TerminationCause;
import dev.stoker.gc.lifecycle.model.Times;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Policy.Restart;
import dev.stoker.spec.Retries;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The restart rules: whether an attempt that ended is followed by another, and when. */
public final class Restarts {
    private static final Duration MAX_LINEAR_BACKOFF = Duration.ofMinutes(10);
    private static final Duration HEALTHY_RUN = Duration.ofMinutes(10);

    private Restarts() {}

    /** An attempt that ended. */
    public record Ended(TerminationCause cause, Instant start, Instant end) {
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
    public record Verdict(@Nullable Instant retryAt, RetryCounts counts, String why) {}

    public static Verdict judge(Policy policy, long disruptionRetries, RetryCounts before, Ended ended) {
        if (!covers(policy, ended.cause())) {
            return new Verdict(null, before, "");
        }
        Optional<Budget> once = ended.cause() == TerminationCause.DISRUPTION ? runsOnce(policy) : Optional.empty();
        if (once.isPresent()) {
            return new Verdict(null, before, once.get().usedUp());
        }
        RetryCounts counts = forgive(policy.retries(), before, ended).after(ended.cause());
        String rule = "The restart policy is Always.";
        for (Budget budget :
                budgets(policy, disruptionRetries, counts, ended.cause()).toList()) {
            if (budget.spent() > budget.limit()) {
                return new Verdict(null, counts, budget.usedUp());
            }
            rule = "Retry " + budget.spent() + " of " + budget.limit() + " (" + budget.name() + ").";
        }
        Instant due = due(policy.retries(), counts, ended);
        return new Verdict(due.isAfter(ended.end()) ? due : ended.end(), counts, rule);
    }

    /** Whether another attempt could follow, where neither the retries spent nor the cause of a failure are known. */
    public static boolean mayFollow(Policy policy, boolean succeeded) {
        return Stream.of(TerminationCause.values())
                .anyMatch(cause -> (cause == TerminationCause.SUCCESS) == succeeded && covers(policy, cause));
    }

    /** Which endings each policy retries. */
    private static boolean covers(Policy policy, TerminationCause cause) {
        if (cause == TerminationCause.DISRUPTION) {
            return policy.restart() != Restart.NEVER;
        }
        return switch (policy.restart()) {
            case NEVER -> false;
            case ON_INFRASTRUCTURE_FAILURE ->
                cause == TerminationCause.SUBMISSION || cause == TerminationCause.SLOW_START;
            case ON_FAILURE -> cause != TerminationCause.SUCCESS;
            case ALWAYS -> true;
        };
    }

    /**
     * The limit of 0 by which a manifest says that its driver must not run twice. Retries of submissions do not lift it:
     * Flyte asks for only those, and reruns a job by itself.
     */
    private static Optional<Budget> runsOnce(Policy policy) {
        return policy.disruptionRetries() != null
                ? Optional.empty()
                : budgets(policy, 0, RetryCounts.ZERO, TerminationCause.FAILURE)
                        .filter(budget -> budget.limit() == 0)
                        .findFirst();
    }

    /** A long run starts kubeflow's backoff over, and with {@code restartCounterResetMillis} all of Apache's counts. */
    private static RetryCounts forgive(Retries retries, RetryCounts counts, Ended ended) {
        if (retries instanceof Retries.Constant apache) {
            Long reset = apache.counterResetMillis();
            return reset != null && ended.lasted(reset) ? RetryCounts.ZERO : counts;
        }
        boolean ran = ended.cause() != TerminationCause.SUBMISSION && ended.cause() != TerminationCause.SLOW_START;
        return ran && ended.lasted(HEALTHY_RUN.toMillis()) ? counts.withoutStreak() : counts;
    }

    /** A limit under the name by which the user knows it; {@code spent} includes the retry in question. */
    private record Budget(String name, long spent, long limit) {
        String usedUp() {
            return "No retry is left: " + name + " is " + limit + ".";
        }
    }

    /** The limits that this retry must keep. */
    private static Stream<Budget> budgets(
            Policy policy, long disruptionRetries, RetryCounts counts, TerminationCause cause) {
        Retries retries = policy.retries();
        if (retries instanceof Retries.Linear && policy.restart() == Restart.ALWAYS) {
            return Stream.of();
        }
        if (cause == TerminationCause.DISRUPTION) {
            return Stream.of(new Budget("stoker.dev/disruption-retries", counts.disruptions(), disruptionRetries));
        }
        if (retries instanceof Retries.Linear kubeflow) {
            return Stream.of(
                    cause == TerminationCause.SUBMISSION
                            ? new Budget(
                                    "onSubmissionFailureRetries", counts.submissions(), kubeflow.onSubmissionFailure())
                            : new Budget("onFailureRetries", counts.failures(), kubeflow.onFailure()));
        }
        if (retries instanceof Retries.Constant apache) {
            Budget all = new Budget("maxRestartAttempts", counts.restarts(), apache.maxRestarts());
            if (cause == TerminationCause.SUBMISSION && apache.maxOnSchedulingFailure() != null) {
                return Stream.of(
                        all,
                        new Budget(
                                "maxRestartOnSchedulingFailure",
                                counts.submissionsInARow(),
                                apache.maxOnSchedulingFailure()));
            }
            if (cause != TerminationCause.SUCCESS && apache.maxOnFailure() != null) {
                return Stream.of(all, new Budget("maxRestartOnFailure", counts.inARow(), apache.maxOnFailure()));
            }
            return Stream.of(all);
        }
        return Stream.of(new Budget("max_retries", counts.restarts(), ((Retries.Spaced) retries).maxRetries()));
    }

    /** The earliest time for the next attempt. */
    private static Instant due(Retries retries, RetryCounts counts, Ended ended) {
        TerminationCause cause = ended.cause();
        if (retries instanceof Retries.Linear kubeflow) {
            long interval = cause == TerminationCause.SUBMISSION
                    ? kubeflow.submissionIntervalMillis()
                    : kubeflow.failureIntervalMillis();
            long steps = cause == TerminationCause.DISRUPTION ? 1 : counts.inARow();
            // The cap stops the growth. It does not shorten an interval that the user asked for.
            long cap = Math.max(interval, MAX_LINEAR_BACKOFF.toMillis());
            return Times.after(ended.start(), (long) Math.min((double) interval * steps, (double) cap));
        }
        if (retries instanceof Retries.Constant apache) {
            Long backoff = cause == TerminationCause.SUBMISSION ? apache.schedulingBackoffMillis() : null;
            if (backoff == null && cause != TerminationCause.SUCCESS) {
                backoff = apache.failureBackoffMillis();
            }
            return Times.after(ended.end(), backoff == null ? apache.backoffMillis() : backoff);
        }
        return Times.after(ended.start(), ((Retries.Spaced) retries).minIntervalMillis());
    }
}
