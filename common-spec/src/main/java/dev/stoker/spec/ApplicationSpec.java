package dev.stoker.spec;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;

/**
 * An application as Stoker understands it, whatever format it came in.
 *
 * @param labels the application's own labels; the reader also copies them to the pods, through {@link Workload}
 * @param annotations the application's own annotations, which reach no pod
 */
@RecordBuilder
@RecordBuilder.Options(addStaticBuilder = false)
public record ApplicationSpec(
        Format format,
        String namespace,
        String name,
        Map<String, String> labels,
        Map<String, String> annotations,
        Workload workload,
        Policy policy,
        boolean suspend)
        implements ApplicationSpecBuilder.With {

    public ApplicationSpec {
        labels = ImmutableCopies.sorted(labels);
        annotations = ImmutableCopies.sorted(annotations);
    }

    /** Whether applying {@code next} keeps the current run: only TTL, own annotations or suspend differ. */
    public boolean runsLike(ApplicationSpec next) {
        return labels.equals(next.labels)
                && workload.equals(next.workload)
                && policy.withTtlMillis(null).equals(next.policy.withTtlMillis(null));
    }
}
