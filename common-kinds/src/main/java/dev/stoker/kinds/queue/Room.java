package dev.stoker.kinds.queue;

import static dev.stoker.events.ResourceRequests.describeCpu;
import static dev.stoker.events.ResourceRequests.describeMemory;

import dev.stoker.events.QueueStatus.Limits;
import dev.stoker.events.ResourceRequests;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What a queue has left under its limits, and the words for what is lacking. */
record Room(Limits limits, int running, ResourceRequests used) {

    static Room of(Limits limits, QueueState state) {
        return new Room(limits, state.running(), state.used());
    }

    boolean hasPlace() {
        return running < places();
    }

    /** What keeps an application of this charge from starting now, in sentences; empty if nothing does. */
    String lacks(ResourceRequests charge) {
        List<String> sentences = new ArrayList<>();
        int places = places();
        if (places == 0) {
            sentences.add("The queue admits none while its maxApplications is 0.");
        } else if (running >= places) {
            sentences.add("It needs a place, and %d of %d are taken.".formatted(running, places));
        }
        shortage(
                charge.cpuMillis(),
                used.cpuMillis(),
                limits.cpuMillis(),
                ResourceRequests::describeCpu,
                "CPU",
                sentences);
        shortage(
                charge.memoryBytes(),
                used.memoryBytes(),
                limits.memoryBytes(),
                ResourceRequests::describeMemory,
                "of memory",
                sentences);
        return String.join(" ", sentences);
    }

    /** The limits that this charge alone is above, such as "cpu is 4"; empty if there is none. */
    String tooSmallFor(ResourceRequests charge) {
        List<String> exceeded = new ArrayList<>();
        if (limits.cpuMillis() != null && charge.cpuMillis() > limits.cpuMillis()) {
            exceeded.add("cpu is " + describeCpu(limits.cpuMillis()));
        }
        if (limits.memoryBytes() != null && charge.memoryBytes() > limits.memoryBytes()) {
            exceeded.add("memory is " + describeMemory(limits.memoryBytes()));
        }
        return String.join(" and ", exceeded);
    }

    static String describe(ResourceRequests charge) {
        return describeCpu(charge.cpuMillis()) + " CPU and " + describeMemory(charge.memoryBytes()) + " of memory";
    }

    private int places() {
        return Objects.requireNonNullElse(limits.maxApplications(), QueueKind.MAX_MEMBERS);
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
}
