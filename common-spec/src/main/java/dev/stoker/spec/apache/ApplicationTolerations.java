package dev.stoker.spec.apache;

import dev.stoker.spec.Policy;
import dev.stoker.spec.Retries;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Durations;
import dev.stoker.spec.draft.PolicyAnnotations;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code spec.applicationTolerations}: restarts, deadlines, executor thresholds and retention. */
final class ApplicationTolerations {
    private static final long DEFAULT_RESTARTS = 3;
    private static final long DEFAULT_BACKOFF_MILLIS = 30_000;

    private ApplicationTolerations() {}

    static Policy read(Field tolerations) {
        Field config = tolerations.get("restartConfig");
        Policy.Restart restart = config.get("restartPolicy").choice(PolicyAnnotations.RESTART, Policy.Restart.NEVER);
        Policy.Executors executors = executors(tolerations.get("instanceConfig"));
        Policy.Retention retention = new Policy.Retention(
                tolerations.get("resourceRetainPolicy").choice(PolicyAnnotations.RETAIN, Policy.Retain.NEVER),
                Durations.millisOrAbsent(tolerations.get("resourceRetainDurationMillis")),
                Durations.millisOrAbsent(tolerations.get("ttlAfterStopMillis")));
        Policy.Deadlines deadlines = deadlines(tolerations.get("applicationTimeoutConfig"), executors);
        return new Policy(restart, retries(config, restart), null, deadlines, retention, executors);
    }

    private static Retries retries(Field config, Policy.Restart restart) {
        Field max = config.get("maxRestartAttempts");
        Field backoff = config.get("restartBackoffMillis");
        Field reset = config.get("restartCounterResetMillis");
        Field maxFailures = config.get("maxRestartOnFailure");
        Field failureBackoff = config.get("restartBackoffMillisForFailure");
        Field maxScheduling = config.get("maxRestartOnSchedulingFailure");
        Field schedulingBackoff = config.get("restartBackoffMillisForSchedulingFailure");
        Retries retries = new Retries.Constant(
                Objects.requireNonNullElse(limit(max), DEFAULT_RESTARTS),
                Objects.requireNonNullElse(Durations.millisOrZero(backoff), DEFAULT_BACKOFF_MILLIS),
                Durations.millisOrAbsent(reset),
                limit(maxFailures),
                Durations.millisOrAbsent(failureBackoff),
                limit(maxScheduling),
                Durations.millisOrAbsent(schedulingBackoff));
        if (restart != Policy.Restart.NEVER) {
            return retries;
        }
        List.of(max, backoff, reset, maxFailures, failureBackoff, maxScheduling, schedulingBackoff)
                .forEach(field -> field.ignored("restartPolicy is Never"));
        return Retries.Spaced.NONE;
    }

    private static Policy.Deadlines deadlines(Field config, Policy.Executors executors) {
        config.get("terminationRequeuePeriodMillis").ignored("Stoker is told when a pod is gone, and does not poll");
        Field executorStart = config.get("executorStartTimeoutMillis");
        long executorStartMillis = timeout(executorStart);
        if (executors.initial() == 0) {
            executorStart.ignored("instanceConfig.initExecutors asks for no executors");
        }
        return new Policy.Deadlines(
                timeout(config.get("driverStartTimeoutMillis")),
                Durations.unlessZero(timeout(config.get("driverReadyTimeoutMillis"))),
                executors.initial() == 0 ? null : Durations.unlessZero(executorStartMillis),
                null,
                Durations.millisOrZero(config.get("forceTerminationGracePeriodMillis")));
    }

    /** The operator restarts nothing under a negative limit. */
    private static @Nullable Long limit(Field field) {
        Long limit = field.number(Long.MIN_VALUE);
        if (limit != null && limit < 0) {
            field.warn("counts as 0, as under Apache's operator: a negative number does not lift the limit");
            return 0L;
        }
        return limit;
    }

    private static long timeout(Field field) {
        return Objects.requireNonNullElse(Durations.millisOrZero(field), ApacheFormat.DEFAULT_TIMEOUT_MILLIS);
    }

    private static Policy.Executors executors(Field config) {
        return new Policy.Executors(
                count(config.get("initExecutors")),
                count(config.get("minExecutors")),
                count(config.get("maxExecutors")));
    }

    private static int count(Field field) {
        Long count = field.number(0, Integer.MAX_VALUE);
        return count == null ? 0 : count.intValue();
    }
}
