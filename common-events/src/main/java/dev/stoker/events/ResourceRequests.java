package dev.stoker.events;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** What one or more pods request of their nodes. */
public record ResourceRequests(long cpuMillis, long memoryBytes) {
    public static final ResourceRequests NONE = new ResourceRequests(0, 0);

    private static final long MEBIBYTE = 1 << 20;
    private static final long GIBIBYTE = 1 << 30;

    /** For people, in cores. */
    public static String describeCpu(long millis) {
        return BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString();
    }

    /** For people, in Kubernetes' units. */
    public static String describeMemory(long bytes) {
        boolean large = bytes >= 10 * GIBIBYTE || (bytes > 0 && bytes % GIBIBYTE == 0);
        return BigDecimal.valueOf(bytes)
                        .divide(BigDecimal.valueOf(large ? GIBIBYTE : MEBIBYTE), 2, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString()
                + (large ? "Gi" : "Mi");
    }

    public ResourceRequests minus(ResourceRequests other) {
        return new ResourceRequests(cpuMillis - other.cpuMillis, memoryBytes - other.memoryBytes);
    }

    public ResourceRequests plus(ResourceRequests other) {
        return new ResourceRequests(cpuMillis + other.cpuMillis, memoryBytes + other.memoryBytes);
    }
}
