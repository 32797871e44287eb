package dev.stoker.gc.lifecycle.requests;

import dev.stoker.engine.Answer;
import dev.stoker.events.Clipping;
import dev.stoker.events.Request.RerunRequested;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Text;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Rerun;
import org.jspecify.annotations.Nullable;

/**
 * Runs an application afresh with a manifest that was edited from its redacted one. Whether the sender may keep the hidden
 * values is decided here, since another user's manifest may have been applied while the request was on its way.
 */
public final class Reruns {
    private Reruns() {}

    public static Answer decide(
            ReconcileContext context, @Nullable WorkingCopy app, ApplicationInput.EditAndRerun input) {
        RerunRequested request = input.request();
        if (app == null || !app.definition.uid().equals(request.uid())) {
            return new Answer(
                    Result.NOT_FOUND, "The application " + context.key + " of that uid no longer exists.", null);
        }
        if (app.definition.resource() != null) {
            return app.ownedElsewhere("edit that object with kubectl");
        }
        if (app.intent.deleting()) {
            return app.beingDeleted();
        }
        Rerun rerun = Rerun.of(context.spec(), context.submittedBy(), request.user(), request.mayReadSecrets());
        try {
            return new Admission(context, app, input.reader().read(rerun)).rerun(app);
        } catch (InvalidManifestException e) {
            return app.answer(Result.INVALID, Clipping.head(String.valueOf(e.getMessage()), Text.MAX_MESSAGE))
                    .withWarnings(e.warnings());
        }
    }
}
