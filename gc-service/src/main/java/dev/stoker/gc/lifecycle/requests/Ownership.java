package dev.stoker.gc.lifecycle.requests;

import dev.stoker.engine.Answer;
import dev.stoker.engine.Sender;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import org.jspecify.annotations.Nullable;

/** The requests that only the custom resource of an application sends. */
public final class Ownership {
    public static final Answer REMOVED =
            new Answer(Result.REPEATED, "This object's application has run and was removed.", null);

    private Ownership() {}

    /** The object was deleted and left its driver behind, which runs to its end. No other attempt follows by itself. */
    public static Answer orphan(ReconcileContext context, @Nullable WorkingCopy app, Sender sender) {
        if (app == null || !sender.is(app.definition.resource())) {
            return new Answer(Result.NOT_FOUND, "That object owns no application " + context.key + ".", null);
        }
        app.definition = app.definition.orphaned();
        if (app.live() == null) {
            Commands.stop(app);
        }
        String message = "Its SparkApplication object was deleted, and left the driver behind.";
        app.note("Orphaned", message, sender);
        return app.answer(Result.DONE, message);
    }

    /** Tells an object whose application was removed from one that was never known here. It changes nothing. */
    public static Answer lookUp(ReconcileContext context, @Nullable WorkingCopy app, Sender sender) {
        if (app != null && sender.is(app.definition.resource())) {
            return new Answer(Result.UNCHANGED, "This object has an application.", null);
        }
        if (context.tx.wasRemoved(sender.resource())) {
            return REMOVED;
        }
        return new Answer(Result.NOT_FOUND, "Nothing is known of this object's application.", null);
    }
}
