package dev.stoker.gc.lifecycle;

import dev.stoker.events.Request.Mode;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.gc.lifecycle.Course.Aim;
import dev.stoker.spec.ApplicationSpec;
import java.util.List;
import java.util.Objects;

/** What a submitted manifest does: make an application, update or replace one, or nothing. */
final class Admission {
    private Admission() {}

    static Answer submit(Step step, Input.Submit submit) {
        String key = submit.reading().idempotencyKey();
        if (key == null || submit.sender().resource() != null) {
            return admit(step, submit).warning(submit.warnings());
        }
        String receiptId = "key/" + key;
        String digest = Fingerprint.ofManifest(submit.reading());
        if (step.receipt(receiptId) instanceof Receipt.Answered first) {
            return Answer.repeating(
                    first,
                    digest.equals(first.digest()) || wasStoredEarlier(step, submit, first)
                            ? submit.warnings()
                            : List.of(
                                    "The idempotency key was first used with a different manifest, and this one was not run. Use a new key to run it."));
        }
        Answer answer = admit(step, submit).warning(submit.warnings());
        if (answer.result() != Result.CONFLICT) {
            step.keep(receiptId, answer.receipt(digest, step.now));
        }
        return answer;
    }

    /** Earlier releases kept the digest of the spec, which the server's settings go into. */
    private static boolean wasStoredEarlier(Step step, Input.Submit submit, Receipt.Answered first) {
        Draft app = step.app;
        return SpecIdentity.digest(submit.reading().spec()).equals(first.digest())
                || SpecIdentity.digestInVersion1(submit.reading()).equals(first.digest())
                || (app != null
                        && app.definition.uid().equals(first.uid())
                        && app.definition.fingerprint() == null
                        && !SpecChange.of(app, submit).differs());
    }

    private static Answer admit(Step step, Input.Submit submit) {
        Draft app = step.app;
        ResourceRef resource = submit.sender().resource();
        if (app != null && resource != null && Ownership.sameObject(app, submit.sender())) {
            return resource.generation()
                            > Objects.requireNonNull(app.definition.resource()).generation()
                    ? update(app, submit)
                    : Answer.about(app, Result.UNCHANGED, "This generation of the object was already applied.");
        }
        Counters counters = Counters.ZERO;
        if (resource != null
                && step.receipt(Receipt.Departed.id(resource.uid())) instanceof Receipt.Departed departed) {
            if (resource.generation() <= departed.generation()) {
                return Ownership.REMOVED;
            }
            counters = departed.counters();
        }
        if (app == null || app.course.deleting() || Ownership.succeeds(app, resource)) {
            return create(step, submit, counters);
        }
        if (resource != null || app.definition.resource() != null) {
            return Ownership.conflict(app, "apply the manifest with kubectl, or choose another name");
        }
        if (submit.mode() == Mode.APPLY) {
            return update(app, submit);
        }
        return !SpecChange.of(app, submit).differs()
                ? Answer.about(
                        app, Result.UNCHANGED, step.key + " already exists with this spec. Restart it to run it again.")
                : Answer.about(
                        app,
                        Result.CONFLICT,
                        step.key
                                + " already exists with another spec. Apply the manifest to update it, delete it first, or choose another name.");
    }

    /** The new application inherits its predecessor's last attempt, so that it waits until that driver is gone. */
    private static Answer create(Step step, Input.Submit submit, Counters counters) {
        Draft old = step.app;
        if (old != null) {
            Commands.stop(old);
            old.depart("The application was replaced by a new one of the same name.");
        }
        ResourceRef resource = submit.sender().resource();
        Definition definition = Definition.of(
                submit, resource == null ? submit.freshUid() : resource.uid(), step.now, Fingerprint.of(submit, false));
        Draft app = new Draft(
                step,
                new Application(
                        definition,
                        Course.afresh(null, ""),
                        old == null ? null : old.run,
                        List.of(),
                        Tally.ZERO,
                        counters,
                        step.now,
                        null,
                        null));
        step.app = app;
        step.adopt(submit.reading(), definition.uid());
        app.note("Submitted", "The application was accepted.", submit.sender());
        if (definition.suspend()) {
            Commands.suspend(app);
        }
        return Answer.about(app, Result.CREATED, step.key + " was created.");
    }

    private static Answer update(Draft app, Input.Submit submit) {
        Step step = app.step;
        ApplicationSpec old = step.spec();
        ApplicationSpec next = submit.reading().spec();
        SpecChange change = SpecChange.of(app, submit);
        app.definition =
                Definition.of(submit, app.definition.uid(), app.definition.submittedAt(), change.fingerprint());
        if (change.readsAnew()) {
            // By itself that ends no attempt, and holds from the next.
            step.adopt(submit.reading(), app.definition.uid());
        }
        if (!change.differs()) {
            return Answer.about(app, Result.UNCHANGED, step.key + " is unchanged.");
        }
        boolean reruns = change.reruns();
        if (reruns) {
            Attempts.afresh(app, "A changed spec was applied.");
        }
        if (next.suspend() && (reruns || !old.suspend())) {
            Commands.suspend(app);
        } else if (old.suspend() && !next.suspend() && app.course.aim() == Aim.SUSPEND) {
            Commands.resume(app);
        }
        app.note(
                "Updated",
                reruns ? "A changed spec was applied, and the application starts afresh." : change(old, next),
                submit.sender());
        return Answer.about(app, Result.UPDATED, step.key + " was updated.");
    }

    private static String change(ApplicationSpec old, ApplicationSpec next) {
        return old.suspend() == next.suspend()
                ? "The TTL or metadata changed, which restarts nothing."
                : "spec.suspend was set to " + next.suspend() + ".";
    }
}
