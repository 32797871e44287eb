package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * What a role's pods get beyond Spark's settings.
 *
 * @param template a Kubernetes PodTemplateSpec that holds a container named {@code container}
 * @param container the name of the Spark container
 * @param memoryLimit a Kubernetes quantity that replaces the memory limit that Spark derives
 */
public record PodShape(
        @Nullable JsonNode template,
        String container,
        @Nullable String memoryLimit) {
    public static final String DRIVER_CONTAINER = "spark-kubernetes-driver";
    public static final String EXECUTOR_CONTAINER = "spark-kubernetes-executor";

    public PodShape {
        template = Frozen.copy(template);
    }

    @Override
    public @Nullable JsonNode template() {
        return Frozen.copy(template);
    }
}
