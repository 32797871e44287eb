package dev.stoker.spec;

import java.util.Map;

/** A ConfigMap that the manifest asks for, under the name by which its pod templates refer to it. */
public record ExtraConfigMap(
        String name, Map<String, String> labels, Map<String, String> annotations, Map<String, String> data) {
    public ExtraConfigMap {
        labels = ImmutableCopies.sorted(labels);
        annotations = ImmutableCopies.sorted(annotations);
        data = ImmutableCopies.sorted(data);
    }
}
