package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a role's pods get beyond Spark's settings.
 *
 * @param template a Kubernetes PodTemplateSpec that holds a container named {@code container}
 * @param container the name of the Spark container
 * @param memoryLimit a Kubernetes quantity that replaces the memory limit that Spark derives
 * @param appended what goes after Spark's own additions, where a template's lists go before them; only for the driver
 */
public record PodShape(
        @Nullable JsonNode template,
        String container,
        @Nullable String memoryLimit,
        @Nullable Appended appended) {
    public static final String DRIVER_CONTAINER = "spark-kubernetes-driver";
    public static final String EXECUTOR_CONTAINER = "spark-kubernetes-executor";

    public PodShape {
        template = Frozen.copy(template);
    }

    /** A shape to which nothing is appended. */
    public PodShape(@Nullable JsonNode template, String container, @Nullable String memoryLimit) {
        this(template, container, memoryLimit, null);
    }

    @Override
    public @Nullable JsonNode template() {
        return Frozen.copy(template);
    }

    /** Variables of the Spark container, and further containers. */
    public record Appended(List<JsonNode> env, List<JsonNode> containers) {
        public Appended {
            env = Frozen.copies(env);
            containers = Frozen.copies(containers);
        }

        @Override
        public List<JsonNode> env() {
            return Frozen.copies(env);
        }

        @Override
        public List<JsonNode> containers() {
            return Frozen.copies(containers);
        }
    }
}
