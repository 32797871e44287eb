package dev.stoker.gc.lifecycle;

import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An application belongs to the custom resource that made it, or to no one. The two ways in never overrule each other. */
final class Ownership {
    static final Answer REMOVED =
            new Answer(Result.REPEATED, "This object's application has run and was removed.", null, List.of());

    private Ownership() {}

    static boolean sameObject(Draft app, Input.Sender sender) {
        ResourceRef owner = app.definition.resource();
        ResourceRef resource = sender.resource();
        return owner != null && resource != null && owner.uid().equals(resource.uid());
    }

    /** Kubernetes holds one object of a name in a group, so another one there proves that the owner was deleted. */
    static boolean succeeds(Draft app, @Nullable ResourceRef resource) {
        ResourceRef owner = app.definition.resource();
        return owner != null && resource != null && owner.group().equals(resource.group());
    }

    /** The object was deleted and left its driver behind, which runs to its end. No other attempt follows by itself. */
    static Answer orphan(Step step, Input.Sender sender) {
        Draft app = step.app;
        if (app == null || !sameObject(app, sender)) {
            return new Answer(Result.NOT_FOUND, "That object owns no application " + step.key + ".", null, List.of());
        }
        app.definition = app.definition.orphaned();
        if (app.live() == null) {
            Commands.stop(app);
        }
        String message = "Its SparkApplication object was deleted, and left the driver behind.";
        app.note("Orphaned", message, sender);
        return Answer.about(app, Result.DONE, message);
    }

    /** Tells an object whose application was removed from one that was never known here. It changes nothing. */
    static Answer lookUp(Step step, Input.Sender sender) {
        ResourceRef resource = sender.resource();
        if (step.app != null && sameObject(step.app, sender)) {
            return new Answer(Result.UNCHANGED, "This object has an application.", null, List.of());
        }
        if (resource != null
                && step.receipt(Receipt.Departed.id(resource.uid())) instanceof Receipt.Departed departed
                && resource.generation() <= departed.generation()) {
            return REMOVED;
        }
        return new Answer(Result.NOT_FOUND, "Nothing is known of this object's application.", null, List.of());
    }

    /** @param cure what to do if a custom resource is the owner */
    static Answer conflict(Draft app, String cure) {
        ResourceRef owner = app.definition.resource();
        return Answer.about(
                app,
                Result.CONFLICT,
                owner == null
                        ? app.step.key
                                + " was submitted by HTTP or Kafka, and no SparkApplication object owns it. Delete it with the stoker command, or choose another name."
                        : app.step.key + " belongs to a SparkApplication object of " + owner.group() + ": " + cure
                                + ".");
    }
}
