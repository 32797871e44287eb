package dev.stoker.submitter.spark;

import java.util.Map;
import java.util.function.Function;
import org.apache.spark.network.util.ByteUnit;
import org.apache.spark.network.util.JavaUtils;

/**
 * What the driver will ask for on behalf of each executor, worked out by Spark's rules.
 *
 * @param count how many executors the application starts with
 * @param cpu the request, as a Kubernetes quantity
 * @param memoryMiB request and limit: heap, overhead, off-heap and Python memory
 */
public record ExecutorSize(int count, String cpu, long memoryMiB, long overheadMiB) {
    private static final String DYNAMIC = "spark.dynamicAllocation.";

    /** From the driver's properties, as the builder has completed them. */
    public static ExecutorSize of(Map<String, String> properties) {
        SizeSettings settings = new SizeSettings(properties);
        long heap = settings.mebibytes("spark.executor.memory", "1g");
        double factor = settings.read(
                "spark.executor.memoryOverheadFactor",
                properties.getOrDefault("spark.kubernetes.memoryOverheadFactor", "0.1"),
                Double::valueOf);
        long derived = Math.max((long) (factor * heap), settings.mebibytes("spark.executor.minMemoryOverhead", "384"));
        long overhead = settings.mebibytes("spark.executor.memoryOverhead", Long.toString(derived));
        long offHeap = settings.isOn("spark.memory.offHeap.enabled")
                ? settings.read("spark.memory.offHeap.size", "0", JavaUtils::byteStringAsBytes) >> 20
                : 0;
        long python = "python".equals(properties.get("spark.kubernetes.resource.type"))
                ? settings.mebibytes("spark.executor.pyspark.memory", "0")
                : 0;
        String cpu = properties.getOrDefault(
                "spark.kubernetes.executor.request.cores", properties.getOrDefault("spark.executor.cores", "1"));
        return new ExecutorSize(initialCount(settings), cpu.strip(), heap + overhead + offHeap + python, overhead);
    }

    private static int initialCount(SizeSettings settings) {
        if (settings.values().getOrDefault("spark.kubernetes.driver.master", "").startsWith("local")) {
            return 0;
        }
        if (!settings.isOn(DYNAMIC + "enabled")) {
            return settings.read("spark.executor.instances", "2", Integer::valueOf);
        }
        return Math.max(
                settings.read("spark.executor.instances", "0", Integer::valueOf),
                Math.max(
                        settings.read(DYNAMIC + "minExecutors", "0", Integer::valueOf),
                        settings.read(DYNAMIC + "initialExecutors", "0", Integer::valueOf)));
    }

    private record SizeSettings(Map<String, String> values) {
        boolean isOn(String key) {
            return read(key, "false", Boolean::valueOf);
        }

        long mebibytes(String key, String absent) {
            return read(key, absent, value -> JavaUtils.byteStringAs(value, ByteUnit.MiB));
        }

        <T> T read(String key, String absent, Function<String, T> parser) {
            String value = values.getOrDefault(key, absent).strip();
            try {
                return parser.apply(value);
            } catch (IllegalArgumentException e) {
                throw new UnbuildableException(key + ": expected a number or a size, found \"" + value + "\"", e);
            }
        }
    }
}
