package dev.stoker.gc.lifecycle.model;

import dev.stoker.events.Clipping;
import dev.stoker.spec.Fault;
import java.util.List;

/** Bounds and joins the texts of status and history. */
public final class Text {
    public static final int MAX_MESSAGE = 2000;
    public static final int MAX_LOG_TAIL = 4096;

    private Text() {}

    /** The reader has bounded their number. */
    public static List<String> warnings(List<Fault> warnings) {
        return warnings.stream()
                .map(warning -> Clipping.head(warning.describe(), MAX_MESSAGE))
                .toList();
    }

    /** Joins two texts, of which either may be empty and the first may lack its full stop. */
    public static String sentences(String first, String second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first + second;
        }
        return first + (first.endsWith(".") ? " " : ". ") + second;
    }

    public static String tail(String text, int limit) {
        int excess = text.codePointCount(0, text.length()) - limit;
        return excess <= 0 ? text : "…" + text.substring(text.offsetByCodePoints(0, excess + 1));
    }
}
