package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ResourceRequests;
import dev.stoker.spec.sizing.Charge;
import java.util.Locale;

/** Counts, CPU and memory as the pages write them. */
final class Amounts {
    /** For a charge that could not be worked out, and for a sum with one in it. */
    private static final String UNKNOWN = "unknown";

    private Amounts() {}

    static String of(ResourceRequests charge) {
        return charge.cpuMillis() >= Charge.MAX
                ? UNKNOWN
                : cores(charge.cpuMillis()) + " CPU, " + memory(charge.memoryBytes());
    }

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    static String cores(long millis) {
        return millis >= Charge.MAX ? UNKNOWN : ResourceRequests.describeCpu(millis);
    }

    static String memory(long bytes) {
        return bytes >= Charge.MAX ? UNKNOWN : ResourceRequests.describeMemory(bytes);
    }

    /** A share of a width or height in an SVG, cut at the whole. */
    static String percent(double part, double whole) {
        return String.format(Locale.ROOT, "%.2f%%", part >= whole ? 100 : 100 * part / whole);
    }
}
