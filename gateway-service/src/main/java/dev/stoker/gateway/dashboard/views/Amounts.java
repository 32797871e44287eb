package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ResourceRequests;
import dev.stoker.spec.sizing.Charge;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** Counts, CPU and memory as the pages write them. */
final class Amounts {
    private static final List<String> UNITS = List.of("MiB", "GiB", "TiB");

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
        return millis >= Charge.MAX
                ? UNKNOWN
                : BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString();
    }

    static String memory(long bytes) {
        if (bytes >= Charge.MAX) {
            return UNKNOWN;
        }
        double amount = bytes / (1024.0 * 1024);
        int unit = 0;
        while (amount >= 1024 && unit < UNITS.size() - 1) {
            amount /= 1024;
            unit++;
        }
        String number = BigDecimal.valueOf(amount)
                .setScale(2, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
        return bytes == 0 ? "0" : number + " " + UNITS.get(unit);
    }

    /** A share of a width or height in an SVG, cut at the whole. */
    static String percent(double part, double whole) {
        return String.format(Locale.ROOT, "%.2f%%", part >= whole ? 100 : 100 * part / whole);
    }
}
