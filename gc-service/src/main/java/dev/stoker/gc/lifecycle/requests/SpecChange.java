package dev.stoker.gc.lifecycle.requests;

import dev.stoker.events.ResourceRef;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Fingerprint;
import dev.stoker.spec.ApplicationSpec;
import java.util.Objects;

/**
 * How a submitted manifest differs from an application's. A new run takes both a change in what the user wrote and one
 * in what comes of it, so neither a new default nor another spelling restarts a job.
 *
 * @param reruns whether it calls for a new run
 * @param differs whether the user has changed anything, be it only the TTL
 * @param readsAnew whether the spec to store is another, for whatever reason
 */
public record SpecChange(boolean reruns, boolean differs, boolean readsAnew, Fingerprint fingerprint) {

    public static SpecChange of(WorkingCopy app, ApplicationInput.Submit submit) {
        ApplicationSpec old = app.context.spec();
        ApplicationSpec next = SpecIdentity.asStored(submit.reading().spec());
        Fingerprint known = app.definition.fingerprint();
        boolean drifted = (known != null && known.drifted()) || !old.runsLike(next);
        Fingerprint written = Fingerprints.of(submit, drifted);
        boolean rewritten = known == null
                ? !old.runsLike(SpecIdentity.comparableTo(old, submit.reading()))
                : !known.digest().equals(written.digest());
        if (rewritten && drifted && !isSameRun(app, submit)) {
            return new SpecChange(true, true, true, new Fingerprint(written.digest(), false));
        }
        boolean differs = old.suspend() != next.suspend()
                || !old.labels().equals(next.labels())
                || !old.annotations().equals(next.annotations())
                || !Objects.equals(
                        old.policy().retention().ttlMillis(),
                        next.policy().retention().ttlMillis());
        return new SpecChange(false, differs, !old.equals(next), written);
    }

    /** An object remembers what was run, also where Kafka is older than that or holds no fingerprint. */
    private static boolean isSameRun(WorkingCopy app, ApplicationInput.Submit submit) {
        ResourceRef owner = app.definition.resource();
        ResourceRef sender = submit.sender().resource();
        Long sameRunAs = sender == null ? null : sender.sameRunAs();
        return owner != null && sameRunAs != null && owner.generation() <= sameRunAs;
    }
}
