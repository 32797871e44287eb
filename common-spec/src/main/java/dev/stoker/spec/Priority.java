package dev.stoker.spec;

import java.math.BigDecimal;
import java.util.Map;

/** An application's priority in its queue. It stays among its own annotations, so a change restarts nothing. */
public final class Priority {
    public static final String ANNOTATION = "stoker.dev/priority";
    public static final int MAX = 1_000_000;

    private Priority() {}

    /** Higher goes first. It is 0 where there is none, or where an earlier release has stored one that is no priority. */
    public static int of(Map<String, String> annotations) {
        try {
            String text = annotations.getOrDefault(ANNOTATION, "0").strip().replace("_", "");
            return Math.max(-MAX, Math.min(MAX, new BigDecimal(text).intValueExact()));
        } catch (NumberFormatException | ArithmeticException noPriority) {
            return 0;
        }
    }
}
