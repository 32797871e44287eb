package dev.stoker.gc.lifecycle.model;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ResourceRef;
import dev.stoker.spec.Format;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Subscription;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who an application is, and the part of its spec that most decisions need.
 *
 * @param suspend what the spec says; requests suspend and resume without changing it
 * @param fingerprint absent where an earlier release stored the application last
 * @param displayName as in the status
 */
@RecordBuilder
public record Definition(
        ApplicationKey key,
        String uid,
        Instant submittedAt,
        Format format,
        Map<String, String> labels,
        List<String> warnings,
        Policy policy,
        boolean suspend,
        @Nullable ResourceRef resource,
        @Nullable Fingerprint fingerprint,
        @Nullable Subscription subscription,
        @Nullable String displayName)
        implements DefinitionBuilder.With {

    /** The same application without its object, and so without the retries that the object asked for. */
    public Definition orphaned() {
        return withPolicy(policy.withRestart(Policy.Restart.NEVER)).withResource(null);
    }
}
