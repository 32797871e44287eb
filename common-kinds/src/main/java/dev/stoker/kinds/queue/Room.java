package dev.stoker.kinds.queue;

import dev.stoker.events.QueueStatus.Limits;
import dev.stoker.events.ResourceRequests;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What a queue has left under its limits, and the words for what is lacking. */
record Room(Limits limits, int running, ResourceRequests used) {
    private static final long MEBIBYTE = 1 << 20;
    private static final long GIBIBYTE = 1 << 30;

    static Room of(Limits limits, QueueState state) {
        return new Room(limits, state.running(), state.used());
    }

    /** What keeps an application of this charge from starting now, in sentences; empty if nothing does. */
    String lacks(ResourceRequests charge) {
        List<String> sentences = new ArrayList<>();
        int places = limits.maxApplications() == null ? QueueKind.MAX_MEMBERS : limits.maxApplications();
        if (places == 0) {
            sentences.add("The queue admits none while its maxApplications is 0.");
        } else if (running >= places) {
            sentences.add("It needs a place, and %d of %d are taken.".formatted(running, places));
        }
        shortage(charge.cpuMillis(), used.cpuMillis(), limits.cpuMillis(), Room::cpu, "CPU", sentences);
        shortage(charge.memoryBytes(), used.memoryBytes(), limits.memoryBytes(), Room::memory, "of memory", sentences);
        return String.join(" ", sentences);
    }

    /** The limits that this charge alone is above, such as "cpu is 4"; empty if there is none. */
    String tooSmallFor(ResourceRequests charge) {
        List<String> exceeded = new ArrayList<>();
        if (limits.cpuMillis() != null && charge.cpuMillis() > limits.cpuMillis()) {
            exceeded.add("cpu is " + cpu(limits.cpuMillis()));
        }
        if (limits.memoryBytes() != null && charge.memoryBytes() > limits.memoryBytes()) {
            exceeded.add("memory is " + memory(limits.memoryBytes()));
        }
        return String.join(" and ", exceeded);
    }

    static String describe(ResourceRequests charge) {
        return cpu(charge.cpuMillis()) + " CPU and " + memory(charge.memoryBytes()) + " of memory";
    }

    private static void shortage(
            long need,
            long used,
            @Nullable Long limit,
            LongFunction<String> amount,
            String what,
            List<String> sentences) {
        if (limit != null && need > limit - used) {
            sentences.add("It needs %s %s, and %s of %s is free."
                    .formatted(amount.apply(need), what, amount.apply(Math.max(0, limit - used)), amount.apply(limit)));
        }
    }

    private static String cpu(long millis) {
        return BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString();
    }

    private static String memory(long bytes) {
        boolean large = bytes >= 10 * GIBIBYTE || (bytes > 0 && bytes % GIBIBYTE == 0);
        return BigDecimal.valueOf(bytes)
                        .divide(BigDecimal.valueOf(large ? GIBIBYTE : MEBIBYTE), 2, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString()
                + (large ? "Gi" : "Mi");
    }
}
