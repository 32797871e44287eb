package dev.stoker.gc.lifecycle.failures;

import dev.stoker.events.AttemptError;
import dev.stoker.events.Clipping;
import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Text;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts an outcome's root cause and its cure into its message. */
public final class Explanations {
    public static final int MAX_ERROR_MESSAGE = 500;
    private static final int MAX_NAME = 200;

    /** Spark's exit code after too many executors have failed. */
    private static final int TOO_MANY_EXECUTOR_FAILURES = 11;

    private Explanations() {}

    public static Outcome explain(WorkingCopy app, Run run, Outcome outcome) {
        AttemptError error = cause(app, run, outcome);
        if (error == null) {
            String failing = outcome.reason() == Reason.DRIVER_ERROR
                    ? run.executorStats().failing()
                    : null;
            return failing == null
                    ? outcome
                    : outcome.withMessage(Clipping.head(Text.sentences(outcome.message(), failing), Text.MAX_MESSAGE));
        }
        String message = Text.sentences(
                outcome.message() + (error.uncertain() ? ", probably because of " : ": ") + error.describe(),
                Objects.requireNonNullElse(error.hint(), ""));
        return outcome.withError(error).withMessage(Clipping.head(message, Text.MAX_MESSAGE));
    }

    private static @Nullable AttemptError cause(WorkingCopy app, Run run, Outcome outcome) {
        AttemptError told = outcome.error();
        if (told == null) {
            return Objects.equals(outcome.exitCode(), TOO_MANY_EXECUTOR_FAILURES)
                    ? FailingExecutors.asCause(app, run.executorStats()).orElse(null)
                    : null;
        }
        ReconcileContext context = app.context;
        return new AttemptError(
                Clipping.head(context.scrub(told.type()), MAX_NAME),
                Clipping.head(context.scrub(told.message()), MAX_ERROR_MESSAGE),
                told.location() == null ? null : Clipping.head(context.scrub(told.location()), MAX_NAME),
                Hints.of(outcome.cure(), app.definition.format()),
                told.uncertain());
    }
}
