package dev.stoker.events;

/** Cuts the texts that go into records. A reader matches a status's warnings with an answer's by their text, so both use this. */
public final class Clipping {
    private Clipping() {}

    /** At most that many code points, of which the last is an ellipsis if any were dropped. */
    public static String head(String text, int limit) {
        return text.codePointCount(0, text.length()) <= limit
                ? text
                : text.substring(0, text.offsetByCodePoints(0, limit - 1)) + "…";
    }
}
