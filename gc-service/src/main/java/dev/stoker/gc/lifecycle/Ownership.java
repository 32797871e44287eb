package dev.stoker.gc.lifecycle;

import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import org.jspecify.annotations.Nullable;

/** An application belongs to the custom resource that made it, or to no one. The two ways in never overrule each other. */
final class Ownership {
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
