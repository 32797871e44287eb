package dev.stoker.system.benchmark;

import java.util.Locale;

/** Prints one figure a line. */
final class Report {
    private Report() {}

    @SuppressWarnings("AnnotateFormatMethod")
    static void line(String what, String format, Object... values) {
        System.out.printf(Locale.ROOT, "  %-52s %s%n", what, String.format(Locale.ROOT, format, values));
    }

    static void millis(String what, Samples samples) {
        line(
                what,
                "median %.1f ms, 99th percentile %.1f ms (n = %d)",
                samples.median(),
                samples.percentile(99),
                samples.size());
    }
}
