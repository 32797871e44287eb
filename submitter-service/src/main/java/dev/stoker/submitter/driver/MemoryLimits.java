package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.Workload;
import dev.stoker.spec.sizing.ContainerSize;
import dev.stoker.spec.sizing.Quantities;
import dev.stoker.spec.sizing.SparkSizes;
import dev.stoker.submitter.spark.UnbuildableException;
import java.util.Map;

/** Raises the memory limits that Spark derives to those that the manifest asks for. */
final class MemoryLimits {
    private MemoryLimits() {}

    static void apply(Workload workload, RolePod driver, Map<String, String> properties) {
        String driverLimit = workload.driver().memoryLimit();
        if (driverLimit != null) {
            ObjectNode limits = driver.container().withObject("/resources/limits");
            spareMiB(
                    "driver",
                    driverLimit,
                    Quantities.mebibytes("memory", limits.path("memory").asText()));
            limits.put("memory", driverLimit);
        }
        String executorLimit = workload.executor().memoryLimit();
        if (executorLimit != null) {
            // The driver overwrites a template's limit, so only more overhead can raise it, and the request with it.
            ContainerSize size = new SparkSizes(workload, properties).executor();
            long overhead = size.overheadMiB() + spareMiB("executor", executorLimit, size.memoryMiB());
            properties.put("spark.executor.memoryOverhead", overhead + "m");
        }
    }

    private static long spareMiB(String role, String limit, long neededMiB) {
        long spare = Quantities.mebibytes(role + ".memoryLimit", limit) - neededMiB;
        if (spare < 0) {
            throw new UnbuildableException(role + ".memoryLimit: expected at least " + neededMiB
                    + "Mi, the memory with its overhead, found " + limit);
        }
        return spare;
    }
}
