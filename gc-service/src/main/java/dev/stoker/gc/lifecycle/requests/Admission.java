package dev.stoker.gc.lifecycle.requests;

import dev.stoker.engine.Answer;
import dev.stoker.engine.Counters;
import dev.stoker.engine.Idempotency;
import dev.stoker.engine.Receipt;
import dev.stoker.events.Clipping;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.gc.lifecycle.attempts.Attempts;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.history.Departure;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.Definition;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Fingerprint;
import dev.stoker.gc.lifecycle.model.Intent;
import dev.stoker.gc.lifecycle.model.RetryCounts;
import dev.stoker.gc.lifecycle.model.Text;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.Subscription;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a submitted manifest does: make an application, update or replace one, or nothing. */
public final class Admission {
    private static final String APP_NAME = "spark.app.name";
    private static final int MAX_DISPLAY_NAME = 256;

    private final ReconcileContext context;
    private final ApplicationInput.Submit submit;
    private @Nullable WorkingCopy app;

    public Admission(ReconcileContext context, @Nullable WorkingCopy app, ApplicationInput.Submit submit) {
        this.context = context;
        this.app = app;
        this.submit = submit;
    }

    /** The application under this name, which {@link #decide} may have made. */
    public @Nullable WorkingCopy application() {
        return app;
    }

    public Answer decide() {
        String key = submit.reading().idempotencyKey();
        if (key == null || submit.sender().resource() != null) {
            return admit().withWarnings(submit.warnings());
        }
        String digest = Fingerprints.ofManifest(submit.reading());
        return Idempotency.byKey(context.tx, key, digest, this::wasStoredEarlier, submit.warnings(), this::admit);
    }

    /** An update that starts afresh even if nothing has changed. */
    Answer rerun(WorkingCopy existing) {
        return update(existing, true).withWarnings(submit.warnings());
    }

    /** Earlier releases kept the digest of the spec, which the server's settings go into. */
    private boolean wasStoredEarlier(Receipt.Answered first) {
        return SpecIdentity.digest(submit.reading().spec()).equals(first.digest())
                || SpecIdentity.digestInVersion1(submit.reading()).equals(first.digest())
                || (app != null
                        && app.definition.uid().equals(first.uid())
                        && app.definition.fingerprint() == null
                        && !SpecChange.of(app, submit).differs());
    }

    private Answer admit() {
        ResourceRef resource = submit.sender().resource();
        if (app != null && resource != null && submit.sender().is(app.definition.resource())) {
            return resource.generation()
                            > Objects.requireNonNull(app.definition.resource()).generation()
                    ? update(app, false)
                    : app.answer(Result.UNCHANGED, "This generation of the object was already applied.");
        }
        if (context.tx.wasRemoved(resource)) {
            return Ownership.REMOVED;
        }
        if (app == null || app.intent.deleting() || submit.sender().succeeds(app.definition.resource())) {
            return create();
        }
        if (resource != null || app.definition.resource() != null) {
            return app.ownedElsewhere("apply the manifest with kubectl, or choose another name");
        }
        if (submit.mode() == Mode.APPLY) {
            return update(app, false);
        }
        return !SpecChange.of(app, submit).differs()
                ? app.answer(
                        Result.UNCHANGED, context.key + " already exists with this spec. Restart it to run it again.")
                : app.answer(
                        Result.CONFLICT,
                        context.key
                                + " already exists with another spec. Apply the manifest to update it, delete it first, or choose another name.");
    }

    /** The new application inherits its predecessor's last attempt and place, so that it waits until that driver is gone. */
    private Answer create() {
        ResourceRef resource = submit.sender().resource();
        Counters counters = context.tx.countersFor(resource);
        WorkingCopy old = app;
        if (old != null) {
            Commands.stop(old);
            Departure.record(old, "The application was replaced by a new one of the same name.");
        }
        Definition definition = definition(
                resource == null ? submit.freshUid() : resource.uid(), context.now, Fingerprints.of(submit, false));
        app = new WorkingCopy(
                context,
                new Application(
                        definition,
                        Intent.afresh(null, ""),
                        old == null ? null : old.run,
                        List.of(),
                        RetryCounts.ZERO,
                        counters,
                        context.now,
                        null,
                        null,
                        null,
                        null,
                        old == null ? null : old.seat));

        context.adopt(submit.reading(), definition.uid(), submit.sender().user());
        app.note("Submitted", "The application was accepted.", submit.sender());
        if (definition.suspend()) {
            Commands.suspend(app);
        }
        return app.answer(Result.CREATED, context.key + " was created.");
    }

    private Answer update(WorkingCopy app, boolean afresh) {
        ApplicationSpec old = context.spec();
        ApplicationSpec next = submit.reading().spec();
        SpecChange change = SpecChange.of(app, submit);
        app.definition = definition(app.definition.uid(), app.definition.submittedAt(), change.fingerprint());
        if (afresh || change.readsAnew()) {
            // By itself that ends no attempt, and holds from the next.
            context.adopt(
                    submit.reading(), app.definition.uid(), submit.sender().user());
        }
        // An object may also have suspended its application by request, while its spec was refused.
        boolean resumes = !next.suspend()
                && app.intent.desired() == DesiredState.SUSPEND
                && (old.suspend() || submit.sender().resource() != null);
        if (!afresh && !change.differs() && !resumes) {
            return app.answer(Result.UNCHANGED, context.key + " is unchanged.");
        }
        boolean reruns = afresh || change.reruns();
        String why = change.reruns() ? "A changed spec was applied" : "A rerun was requested";
        if (next.suspend() && !old.suspend()) {
            // First, so that the attempt ends as suspended also where the edit changes more, as Kueue's always do.
            Commands.suspend(app);
        }
        if (reruns) {
            Attempts.afresh(app, why + ".");
        }
        if (next.suspend() && reruns) {
            Commands.suspend(app);
        } else if (resumes) {
            Commands.resume(app);
        }
        String what = reruns
                ? why + ", and the application starts afresh" + (next.suspend() ? " once it is resumed." : ".")
                : change(old.suspend() || resumes, next.suspend());
        app.note("Updated", what, submit.sender());
        return app.answer(Result.UPDATED, context.key + " was updated.");
    }

    private Definition definition(String uid, Instant submittedAt, Fingerprint fingerprint) {
        ApplicationSpec spec = submit.reading().spec();
        return new Definition(
                context.key,
                uid,
                submittedAt,
                spec.format(),
                spec.labels(),
                Text.warnings(submit.warnings()),
                spec.policy(),
                spec.suspend(),
                submit.sender().asOwner(),
                fingerprint,
                Subscription.of(spec.annotations()),
                displayName(spec));
    }

    private static @Nullable String displayName(ApplicationSpec spec) {
        String given = spec.workload().conf().getOrDefault(APP_NAME, "").strip();
        return given.isEmpty() || given.equals(spec.name()) || Secrets.isSecret(APP_NAME, given)
                ? null
                : Clipping.head(given, MAX_DISPLAY_NAME);
    }

    private static String change(boolean wasSuspended, boolean suspend) {
        return wasSuspended == suspend
                ? "The TTL or metadata changed, which restarts nothing."
                : "spec.suspend was set to " + suspend + ".";
    }
}
