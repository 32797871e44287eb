package dev.stoker.spec.draft;

import dev.stoker.spec.kubernetes.Sizes;
import java.util.stream.Stream;

/** Warns of a heap with which Spark does not start. It is no fault, since earlier releases stored such manifests. */
final class HeapSizes {
    /**
     * Spark's UnifiedMemoryManager wants 450 MiB of usable heap. The serial collector, which a JVM picks in a container
     * this small, keeps a thirtieth of the heap back.
     */
    private static final long LEAST_BYTES = 465L << 20;

    private HeapSizes() {}

    static void check(Settings settings) {
        // Each of these moves the limit.
        if (Stream.of("spark.testing", "spark.testing.memory", "spark.testing.reservedMemory")
                .anyMatch(settings::has)) {
            return;
        }
        for (Role role : Role.values()) {
            Settings.Setting heap = settings.find(role.spark("memory"));
            if (heap != null && Sizes.bytes(heap.value()) < LEAST_BYTES) {
                heap.origin()
                        .warn(heap.value() + " is too little: Spark does not start with less than 450m of usable heap,"
                                + " so write at least 512m, or a size in gibibytes such as 1g");
            }
        }
    }
}
