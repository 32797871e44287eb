package dev.stoker.gc.lifecycle;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ResourceRef;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Format;
import dev.stoker.spec.Policy;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who an application is, and the part of its spec that most decisions need.
 *
 * @param suspend what the spec says; requests suspend and resume without changing it
 * @param fingerprint absent where an earlier release stored the application last
 */
record Definition(
        ApplicationKey key,
        String uid,
        Instant submittedAt,
        Format format,
        Map<String, String> labels,
        List<String> warnings,
        Policy policy,
        boolean suspend,
        @Nullable ResourceRef resource,
        @Nullable Fingerprint fingerprint) {

    static Definition of(Input.Submit submit, String uid, Instant submittedAt, Fingerprint fingerprint) {
        ApplicationSpec spec = submit.reading().spec();
        ResourceRef sender = submit.sender().resource();
        return new Definition(
                submit.key(),
                uid,
                submittedAt,
                spec.format(),
                spec.labels(),
                submit.warnings(),
                spec.policy(),
                spec.suspend(),
                sender == null ? null : new ResourceRef(sender.group(), sender.uid(), sender.generation()),
                fingerprint);
    }

    /** The same application without its object, and so without the retries that the object asked for. */
    Definition orphaned() {
        Policy once = new Policy(
                Policy.Restart.NEVER,
                policy.retries(),
                policy.disruptionRetries(),
                policy.deadlines(),
                policy.retention(),
                policy.executors());
        return new Definition(key, uid, submittedAt, format, labels, warnings, once, suspend, null, fingerprint);
    }
}
