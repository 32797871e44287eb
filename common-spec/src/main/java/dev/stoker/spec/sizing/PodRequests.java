package dev.stoker.spec.sizing;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;

/**
 * A pod's requests as Kubernetes counts them: its containers and native sidecars together, or an init container with the
 * sidecars that started before it, or the requests of the pod as a whole, whichever is most; and its overhead.
 */
public final class PodRequests {
    public static final String CPU = "cpu";
    public static final String MEMORY = "memory";

    private PodRequests() {}

    /** By resource, for the {@code spec} of a complete pod. Throws {@link UnreadableSizeException}. */
    public static Map<String, BigDecimal> of(JsonNode spec) {
        return of(spec, "", Map.of());
    }

    /**
     * The same for a template from which Spark makes the pod.
     *
     * @param container the name of the Spark container, which the template may lack
     * @param fromSpark the requests that Spark writes over that container's own
     */
    public static Map<String, BigDecimal> of(JsonNode spec, String container, Map<String, BigDecimal> fromSpark) {
        Map<String, BigDecimal> running = new TreeMap<>();
        Map<String, BigDecimal> peak = amounts(spec.at("/resources/requests"));
        for (JsonNode init : spec.path("initContainers")) {
            if (init.path("restartPolicy").asText().equals("Always")) {
                add(running, requestsOf(init));
            } else {
                requestsOf(init)
                        .forEach((resource, amount) -> peak.merge(
                                resource,
                                amount.add(running.getOrDefault(resource, BigDecimal.ZERO)),
                                BigDecimal::max));
            }
        }
        add(running, fromSpark);
        for (JsonNode listed : spec.path("containers")) {
            Map<String, BigDecimal> own = requestsOf(listed);
            if (listed.path("name").asText().equals(container)) {
                own.keySet().removeAll(fromSpark.keySet());
            }
            add(running, own);
        }
        running.forEach((resource, amount) -> peak.merge(resource, amount, BigDecimal::max));
        add(peak, amounts(spec.path("overhead")));
        return peak;
    }

    private static void add(Map<String, BigDecimal> sum, Map<String, BigDecimal> more) {
        more.forEach((resource, amount) -> sum.merge(resource, amount, BigDecimal::add));
    }

    /** A limit stands in for a missing request. */
    private static Map<String, BigDecimal> requestsOf(JsonNode container) {
        Map<String, BigDecimal> own = amounts(container.at("/resources/limits"));
        own.putAll(amounts(container.at("/resources/requests")));
        return own;
    }

    private static Map<String, BigDecimal> amounts(JsonNode quantities) {
        Map<String, BigDecimal> amounts = new TreeMap<>();
        quantities.forEachEntry((resource, amount) -> {
            if (!amount.isNull()) {
                amounts.put(
                        resource, Quantities.amount(resource, amount.asText().strip()));
            }
        });
        return amounts;
    }
}
