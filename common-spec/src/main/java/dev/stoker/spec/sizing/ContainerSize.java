package dev.stoker.spec.sizing;

import java.math.BigDecimal;
import java.util.Map;

/**
 * What Spark requests for the container of a driver or an executor.
 *
 * @param memoryMiB request and limit: heap and overhead, and for an executor off-heap and Python memory
 */
public record ContainerSize(BigDecimal cores, long memoryMiB, long overheadMiB) {
    private static final BigDecimal MEBIBYTE = BigDecimal.valueOf(1 << 20);

    /** By resource, in cores and bytes. */
    public Map<String, BigDecimal> requests() {
        return Map.of(
                PodRequests.CPU,
                cores,
                PodRequests.MEMORY,
                BigDecimal.valueOf(memoryMiB).multiply(MEBIBYTE));
    }

    /** With as much more overhead as it takes to reach this size; unchanged if it is that large already. */
    public ContainerSize raisedTo(long mebibytes) {
        long more = Math.max(0, mebibytes - memoryMiB);
        return new ContainerSize(cores, memoryMiB + more, overheadMiB + more);
    }
}
