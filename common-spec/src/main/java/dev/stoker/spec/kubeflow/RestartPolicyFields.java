package dev.stoker.spec.kubeflow;

import dev.stoker.spec.Policy;
import dev.stoker.spec.Retries;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Durations;
import dev.stoker.spec.draft.PolicyAnnotations;
import java.util.List;
import java.util.Objects;

/** {@code spec.restartPolicy} and {@code spec.timeToLiveSeconds}. */
final class RestartPolicyFields {
    private static final long DEFAULT_INTERVAL_MILLIS = 5000;

    private RestartPolicyFields() {}

    static Policy read(Field spec) {
        spec.get("failureRetries", "Has no effect: use restartPolicy.onFailureRetries.")
                .ignored("kubeflow never reads it either; use restartPolicy.onFailureRetries");
        spec.get("retryInterval", "Has no effect: use restartPolicy.onFailureRetryInterval.")
                .ignored("kubeflow never reads it either; use restartPolicy.onFailureRetryInterval");
        Field fields = spec.get("restartPolicy", "Whether and how often the application runs again.");
        Policy.Restart restart = fields.get("type", "After which outcomes it runs again. Default: Never.")
                .choice(PolicyAnnotations.RESTART, Policy.Restart.NEVER);
        Long ttl = Durations.secondsOrZero(
                spec.get("timeToLiveSeconds", "The seconds after its end at which the application is deleted."));
        return Policy.RUN_ONCE
                .withRestart(restart)
                .withRetries(retries(fields, restart))
                .withTtlMillis(ttl);
    }

    private static Retries retries(Field fields, Policy.Restart restart) {
        Field runs = fields.get("onFailureRetries", "How often a failed run is retried under OnFailure. Default: 0.");
        Field runInterval = fields.get(
                "onFailureRetryInterval",
                "The seconds by which each failed run in a row puts off the next. Default: 5.");
        Field submissions = fields.get(
                "onSubmissionFailureRetries",
                "How often a driver that could not be created is retried under OnFailure. Default: 0.");
        Field submissionInterval = fields.get(
                "onSubmissionFailureRetryInterval",
                "The seconds by which each failed submission in a row puts off the next. Default: 5.");
        Retries.Linear retries = new Retries.Linear(
                Objects.requireNonNullElse(runs.number(0), 0L),
                Objects.requireNonNullElse(Durations.seconds(runInterval), DEFAULT_INTERVAL_MILLIS),
                Objects.requireNonNullElse(submissions.number(0), 0L),
                Objects.requireNonNullElse(Durations.seconds(submissionInterval), DEFAULT_INTERVAL_MILLIS));
        if (restart == Policy.Restart.NEVER) {
            List.of(runs, runInterval, submissions, submissionInterval)
                    .forEach(field -> field.ignored("restartPolicy.type is Never"));
            return Retries.Spaced.NONE;
        }
        if (restart == Policy.Restart.ALWAYS) {
            List.of(runs, submissions).forEach(field -> field.ignored("the restart policy Always has no limit"));
        } else if (!runs.present() && !submissions.present()) {
            fields.warn("gives no onFailureRetries, so a failed run is not retried");
        }
        return retries;
    }
}
