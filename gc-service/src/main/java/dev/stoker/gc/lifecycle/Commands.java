package dev.stoker.gc.lifecycle;

import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.gc.lifecycle.Course.Aim;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Stop, restart, suspend, resume and delete. */
final class Commands {
    private Commands() {}

    static Answer obey(Step step, Input.Command command) {
        Draft app = step.app;
        if (app == null) {
            return new Answer(Result.NOT_FOUND, "There is no application " + step.key + ".", null, List.of());
        }
        Answer refusal = refusal(app, command);
        if (refusal != null) {
            return refusal;
        }
        Course before = app.course;
        switch (command.verb()) {
            case STOP -> stop(app);
            case RESTART -> Attempts.afresh(app, "A restart was requested.");
            case SUSPEND -> suspend(app);
            case RESUME -> resume(app);
            case DELETE -> {
                stop(app);
                app.course = app.course.deleted();
            }
        }
        boolean forces = command.force() && mayForce(app);
        if (forces) {
            app.order(Run.Order.FORCE);
        }
        if (!forces && app.course.equals(before)) {
            return Answer.about(app, Result.UNCHANGED, step.key + " is already " + stateOf(app) + ".");
        }
        String verb = command.verb().name().toLowerCase(Locale.ROOT);
        String message = "The request to " + verb + " was taken" + (forces ? ", with force." : ".");
        app.note(command.verb().name().charAt(0) + verb.substring(1) + "Requested", message, command.sender());
        return Answer.about(app, Result.DONE, message);
    }

    static void stop(Draft app) {
        if (!app.course.aim().ends()) {
            Attempts.interrupt(app, Aim.STOP, Reason.STOPPED, "Stopped on request.");
        }
    }

    static void suspend(Draft app) {
        if (!app.course.aim().ends() && app.course.aim() != Aim.SUSPEND) {
            Attempts.interrupt(app, Aim.SUSPEND, Reason.SUSPENDED, "Suspended until it is resumed.");
        }
    }

    static void resume(Draft app) {
        if (app.course.aim() == Aim.SUSPEND) {
            app.course = app.course.toward(Aim.START, Reason.SUSPENDED, "Resumed.");
        }
    }

    /** Force hurries a driver that is to go anyway; it does not take one that was kept for its log. */
    private static boolean mayForce(Draft app) {
        Run run = app.run;
        if (run == null || !run.order().before(Run.Order.FORCE)) {
            return false;
        }
        boolean kept = run.order() == Run.Order.KEEP || run.order() == Run.Order.KEEP_WITHOUT_EXECUTORS;
        return run.ending() != null
                && (!kept || app.course.deleting() || !app.course.aim().ends());
    }

    private static @Nullable Answer refusal(Draft app, Input.Command command) {
        Input.Verb verb = command.verb();
        boolean owned = app.definition.resource() != null;
        if (!Ownership.sameObject(app, command.sender())) {
            if (command.sender().resource() != null) {
                return Ownership.conflict(app, "the request came from another object");
            }
            if (owned && verb == Input.Verb.DELETE) {
                return Ownership.conflict(app, "delete that object with kubectl");
            }
            boolean pauses = verb == Input.Verb.SUSPEND || verb == Input.Verb.RESUME;
            if (owned && (pauses || (verb == Input.Verb.RESTART && app.definition.suspend()))) {
                return Ownership.conflict(app, "set its spec.suspend with kubectl");
            }
        }
        if (verb == Input.Verb.STOP || verb == Input.Verb.DELETE) {
            return null;
        }
        if (app.course.deleting()) {
            return Answer.about(app, Result.CONFLICT, app.step.key + " is being deleted. Submit it again to run it.");
        }
        if (verb != Input.Verb.RESTART && app.course.aim().ends()) {
            return Answer.about(
                    app, Result.CONFLICT, app.step.key + " is " + stateOf(app) + ". Restart it to run it again.");
        }
        return null;
    }

    private static State stateOf(Draft app) {
        return StatusDocument.state(app.freeze());
    }
}
