package dev.stoker.gc.lifecycle;

import dev.stoker.spec.Fault;
import dev.stoker.spec.redaction.Scrubber;
import dev.stoker.spec.Secrets;
import java.util.List;

/** Makes text from outside fit for status and history: free of secret values, and bounded. */
final class Text {
    static final int MAX_MESSAGE = 2000;
    static final int MAX_LOG_TAIL = 4096;

    private Text() {}

    /** Secrets go before the cut, which could otherwise leave part of one. */
    static String message(Step step, String text) {
        return head(scrubber(step).message(text), MAX_MESSAGE);
    }

    static String logTail(Step step, String text) {
        String clean = scrubber(step).logTail(text);
        int excess = clean.codePointCount(0, clean.length()) - MAX_LOG_TAIL;
        return excess <= 0 ? clean : "…" + clean.substring(clean.offsetByCodePoints(0, excess + 1));
    }

    /** The reader has bounded their number. */
    static List<String> warnings(List<Fault> warnings) {
        return warnings.stream()
                .map(warning -> head(warning.describe(), MAX_MESSAGE))
                .toList();
    }

    /** Joins two texts, of which either may be empty and the first may lack its full stop. */
    static String sentences(String first, String second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first + second;
        }
        return first + (first.endsWith(".") ? " " : ". ") + second;
    }

    /** The watcher has scrubbed a report already, unless it or the driver's submitter was of an earlier release. */
    private static Scrubber scrubber(Step step) {
        return new Scrubber(Secrets.valuesOf(step.spec()));
    }

    static String head(String text, int limit) {
        return text.codePointCount(0, text.length()) <= limit
                ? text
                : text.substring(0, text.offsetByCodePoints(0, limit - 1)) + "…";
    }
}
