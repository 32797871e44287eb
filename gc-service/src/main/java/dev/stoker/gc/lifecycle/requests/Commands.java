package dev.stoker.gc.lifecycle.requests;

import dev.stoker.engine.Answer;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.gc.lifecycle.attempts.Attempts;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Intent;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.status.StatusDocument;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Stop, restart, suspend, resume and delete. */
public final class Commands {
    private Commands() {}

    public static Answer obey(ReconcileContext context, @Nullable WorkingCopy app, ApplicationInput.Control command) {
        if (app == null) {
            return new Answer(Result.NOT_FOUND, "There is no application " + context.key + ".", null);
        }
        Answer refusal = refusal(app, command);
        if (refusal != null) {
            return refusal;
        }
        Intent before = app.intent;
        switch (command.verb()) {
            case STOP -> stop(app);
            case RESTART -> Attempts.afresh(app, "A restart was requested.");
            case SUSPEND -> suspend(app);
            case RESUME -> resume(app);
            case DELETE -> {
                stop(app);
                app.intent = app.intent.withDeleting(true);
            }
        }
        boolean forces = command.force() && mayForce(app);
        if (forces) {
            app.order(Run.Order.FORCE);
        }
        if (!forces && app.intent.equals(before)) {
            return app.answer(Result.UNCHANGED, context.key + " is already " + stateOf(app) + ".");
        }
        String verb = command.verb().name().toLowerCase(Locale.ROOT);
        String message = "The request to " + verb + " was taken" + (forces ? ", with force." : ".");
        app.note(command.verb().name().charAt(0) + verb.substring(1) + "Requested", message, command.sender());
        return app.answer(Result.DONE, message);
    }

    public static void stop(WorkingCopy app) {
        if (!app.intent.desired().ends()) {
            Attempts.interrupt(app, DesiredState.STOP, Reason.STOPPED, "Stopped on request.");
        }
    }

    public static void suspend(WorkingCopy app) {
        if (!app.intent.desired().ends() && app.intent.desired() != DesiredState.SUSPEND) {
            Attempts.interrupt(app, DesiredState.SUSPEND, Reason.SUSPENDED, "Suspended until it is resumed.");
        }
    }

    public static void resume(WorkingCopy app) {
        if (app.intent.desired() == DesiredState.SUSPEND) {
            app.intent = app.intent.toward(DesiredState.START, Reason.SUSPENDED, "Resumed.");
        }
    }

    /** Force applies only to a pod that is being deleted anyway, and not to one that is kept for its log. */
    private static boolean mayForce(WorkingCopy app) {
        Run run = app.run;
        if (run == null || !run.order().before(Run.Order.FORCE)) {
            return false;
        }
        boolean kept = run.order() == Run.Order.KEEP || run.order() == Run.Order.KEEP_WITHOUT_EXECUTORS;
        return run.termination() != null
                && (!kept || app.intent.deleting() || !app.intent.desired().ends());
    }

    private static @Nullable Answer refusal(WorkingCopy app, ApplicationInput.Control command) {
        if (command.uid() != null && !command.uid().equals(app.definition.uid())) {
            return app.answer(
                    Result.CONFLICT,
                    app.context.key + " is now another application than the one with that uid, so nothing was done.");
        }
        ApplicationInput.Verb verb = command.verb();
        boolean owned = app.definition.resource() != null;
        if (!command.sender().is(app.definition.resource())) {
            if (command.sender().resource() != null) {
                return app.ownedElsewhere("the request came from another object");
            }
            if (owned && verb == ApplicationInput.Verb.DELETE) {
                return app.ownedElsewhere("delete that object with kubectl");
            }
            boolean pauses = verb == ApplicationInput.Verb.SUSPEND || verb == ApplicationInput.Verb.RESUME;
            if (owned && (pauses || (verb == ApplicationInput.Verb.RESTART && app.definition.suspend()))) {
                return app.ownedElsewhere("set its spec.suspend with kubectl");
            }
        }
        if (verb == ApplicationInput.Verb.STOP || verb == ApplicationInput.Verb.DELETE) {
            return null;
        }
        if (app.intent.deleting()) {
            return app.beingDeleted();
        }
        if (verb != ApplicationInput.Verb.RESTART && app.intent.desired().ends()) {
            return app.answer(
                    Result.CONFLICT, app.context.key + " is " + stateOf(app) + ". Restart it to run it again.");
        }
        return null;
    }

    private static State stateOf(WorkingCopy app) {
        return StatusDocument.state(app.snapshot());
    }
}
