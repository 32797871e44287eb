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
        Field config = tolerations.get("restartConfig", "Whether and how often the application runs again.");
        Policy.Restart restart = config.get("restartPolicy", "After which outcomes it runs again. Default: Never.")
                .choice(PolicyAnnotations.RESTART, Policy.Restart.NEVER);
        Policy.Executors executors = executors(tolerations.get(
                "instanceConfig",
                "The numbers of executors by which the application's health is judged. They start none."));
        Policy.Retention retention = new Policy.Retention(
                tolerations
                        .get(
                                "resourceRetainPolicy",
                                "After which outcomes the last driver pod is kept. Default: Never.")
                        .choice(PolicyAnnotations.RETAIN, Policy.Retain.NEVER),
                Durations.millisOrAbsent(tolerations.get(
                        "resourceRetainDurationMillis",
                        "The milliseconds for which a driver pod is kept. Negative: no limit.")),
                Durations.millisOrAbsent(
                        tolerations.get(
                                "ttlAfterStopMillis",
                                "The milliseconds after its end at which the application is deleted. Negative: the server's default.")));
        Policy.Deadlines deadlines = deadlines(
                tolerations.get("applicationTimeoutConfig", "How long each step of an attempt may take."), executors);
        return new Policy(restart, retries(config, restart), null, deadlines, retention, executors);
    }

    private static Retries retries(Field config, Policy.Restart restart) {
        Field max = config.get("maxRestartAttempts", "The most restarts in all. Default: 3.");
        Field backoff = config.get("restartBackoffMillis", "The milliseconds before a restart. Default: 30000.");
        Field reset = config.get(
                "restartCounterResetMillis",
                "An attempt that lasts this many milliseconds resets the count of restarts. Negative: never.");
        Field maxFailures = config.get("maxRestartOnFailure", "The most restarts after failures in a row.");
        Field failureBackoff = config.get(
                "restartBackoffMillisForFailure",
                "The milliseconds before a restart after a failure. Default: restartBackoffMillis.");
        Field maxScheduling = config.get(
                "maxRestartOnSchedulingFailure", "The most restarts after drivers in a row that could not be created.");
        Field schedulingBackoff = config.get(
                "restartBackoffMillisForSchedulingFailure",
                "The milliseconds before a restart after a driver could not be created.");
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
        config.get("terminationRequeuePeriodMillis", "Has no effect: Stoker does not poll.")
                .ignored("Stoker is told when a pod is gone, and does not poll");
        Field executorStart = config.get(
                "executorStartTimeoutMillis",
                "The milliseconds in which initExecutors must be running. Default: 300000.");
        long executorStartMillis = timeout(executorStart);
        if (executors.initial() == 0) {
            executorStart.ignored("instanceConfig.initExecutors asks for no executors");
        }
        return new Policy.Deadlines(
                timeout(config.get(
                        "driverStartTimeoutMillis",
                        "The milliseconds in which the driver must start. Default: 300000.")),
                Durations.unlessZero(timeout(config.get(
                        "driverReadyTimeoutMillis",
                        "The milliseconds in which a started driver must be ready. Default: 300000."))),
                executors.initial() == 0 ? null : Durations.unlessZero(executorStartMillis),
                null,
                Durations.millisOrZero(config.get(
                        "forceTerminationGracePeriodMillis",
                        "The milliseconds after which a driver that does not stop is deleted by force.")));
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
                count(config.get("initExecutors", "How many executors must start in time.")),
                count(config.get(
                        "minExecutors",
                        "With fewer executors, the state says that the application is below its threshold.")),
                count(config.get(
                        "maxExecutors",
                        "With fewer executors, the state says that the application has only part of its capacity.")));
    }

    private static int count(Field field) {
        Long count = field.number(0, Integer.MAX_VALUE);
        return count == null ? 0 : count.intValue();
    }
}
