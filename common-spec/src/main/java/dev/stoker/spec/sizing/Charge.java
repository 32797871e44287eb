package dev.stoker.spec.sizing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Workload;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What an application's driver and executors together request of their nodes, and so take of a queue's limits. */
public record Charge(long cpuMillis, long memoryBytes) {
    /** No part of a charge is larger, so that 40,000 charges can be added up in a {@code long}. In bytes, it is 209 TiB. */
    public static final long MAX = Long.MAX_VALUE / 40_000;

    /** For an application whose size cannot be read: it must not pass as a small one. */
    public static final Charge UNKNOWN = new Charge(MAX, MAX);

    /**
     * Never throws: where a value cannot be read, the charge is {@link #UNKNOWN}.
     *
     * @param defaults those of the application's namespace, from {@link SparkDefaults#of}
     */
    public static Charge of(Workload workload, Map<String, String> defaults) {
        try {
            return compute(workload, defaults);
        } catch (UnreadableSizeException e) {
            return UNKNOWN;
        }
    }

    /** The setting that makes the charge {@link #UNKNOWN}, with its cure; empty if all can be read. */
    public static Optional<String> whyUnknown(Workload workload, Map<String, String> defaults) {
        try {
            compute(workload, defaults);
            return Optional.empty();
        } catch (UnreadableSizeException e) {
            return Optional.of(e.reason());
        }
    }

    private static Charge compute(Workload workload, Map<String, String> defaults) {
        Map<String, String> settings = new HashMap<>(workload.follows().defaults());
        settings.putAll(defaults);
        settings.putAll(workload.conf());

        SparkSizes sizes = new SparkSizes(workload, settings);
        Map<String, BigDecimal> total = requests(workload.driver(), sizes.driver());
        BigDecimal executors = BigDecimal.valueOf(sizes.maxExecutors());
        if (sizes.hasExecutorPods()) {
            DriverEnvironment.refuseSizes(settings, sparkContainer(workload.driver()));
        }
        if (executors.signum() > 0) {
            requests(workload.executor(), executorContainer(workload, sizes))
                    .forEach((resource, amount) -> total.merge(resource, amount.multiply(executors), BigDecimal::add));
        }
        return new Charge(
                saturated(total.getOrDefault(PodRequests.CPU, BigDecimal.ZERO).movePointRight(3)),
                saturated(total.getOrDefault(PodRequests.MEMORY, BigDecimal.ZERO)));
    }

    /** An executor's memory limit can only be had as more overhead, so it raises the request too. */
    private static ContainerSize executorContainer(Workload workload, SparkSizes sizes) {
        String limit = workload.executor().memoryLimit();
        return limit == null
                ? sizes.executor()
                : sizes.executor().raisedTo(Quantities.mebibytes("executor.memoryLimit", limit));
    }

    private static Map<String, BigDecimal> requests(PodShape shape, ContainerSize size) {
        return PodRequests.of(podSpec(shape), shape.container(), size.requests());
    }

    private static JsonNode sparkContainer(PodShape shape) {
        return podSpec(shape)
                .path("containers")
                .valueStream()
                .filter(container -> container.path("name").asText().equals(shape.container()))
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    private static JsonNode podSpec(PodShape shape) {
        JsonNode template = shape.template();
        return template == null ? MissingNode.getInstance() : template.path("spec");
    }

    private static long saturated(BigDecimal amount) {
        return amount.min(BigDecimal.valueOf(MAX))
                .setScale(0, RoundingMode.CEILING)
                .longValue();
    }
}
