package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * What a role's pods get beyond Spark's settings.
 *
 * @param template a Kubernetes PodTemplateSpec that holds a container named {@code container}
 * @param container the name of the Spark container
 * @param memoryLimit a Kubernetes quantity that replaces the memory limit that Spark derives
 * @param appended what of the template goes after Spark's own additions, and not before them; only for the driver
 */
@RecordBuilder
@RecordBuilder.Options(addStaticBuilder = false)
public record PodShape(
        @Nullable JsonNode template,
        String container,
        @Nullable String memoryLimit,
        @Nullable Appended appended) implements PodShapeBuilder.With {
    public static final String DRIVER_CONTAINER = "spark-kubernetes-driver";
    public static final String EXECUTOR_CONTAINER = "spark-kubernetes-executor";

    public PodShape {
        template = ImmutableCopies.copy(template);
    }

    /** A shape to which nothing is appended. */
    public PodShape(@Nullable JsonNode template, String container, @Nullable String memoryLimit) {
        this(template, container, memoryLimit, null);
    }

    @Override
    public @Nullable JsonNode template() {
        return ImmutableCopies.copy(template);
    }

    /**
     * How many entries at the end of the template's lists go after Spark's. They stay in the template, so that a submitter
     * which does not know this field still has them.
     *
     * @param variables of the Spark container's {@code env}
     * @param containers of the pod's {@code containers}
     */
    public record Appended(int variables, int containers) {}
}
