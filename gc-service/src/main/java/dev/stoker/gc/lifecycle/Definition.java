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
        @Nullable ResourceRef resource) {

    static Definition of(Input.Submit submit, String uid, Instant submittedAt) {
        ApplicationSpec spec = submit.reading().spec();
        return new Definition(
                submit.key(),
                uid,
                submittedAt,
                spec.format(),
                spec.labels(),
                submit.warnings(),
                spec.policy(),
                spec.suspend(),
                submit.sender().resource());
    }
}
