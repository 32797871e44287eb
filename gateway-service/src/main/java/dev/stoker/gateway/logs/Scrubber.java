package dev.stoker.gateway.logs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Replaces secret values in a stream of bytes, wherever the chunks are cut. It holds back only an ending that may be
 * the beginning of one. Bytes are handled as ISO 8859-1 characters, which leaves any encoding as it is.
 */
final class Scrubber {

    /** A tail may begin in the middle of a key of many lines, so each line this long counts by itself. */
    private static final int TELLING_LINE = 16;

    private final List<String> longestFirst;
    private final String replacement;
    private final BitSet firstBytes = new BitSet();
    private String held = "";

    Scrubber(Collection<String> values, String replacement) {
        this.replacement = replacement;
        this.longestFirst = values.stream()
                .flatMap(value ->
                        Stream.concat(Stream.of(value), value.lines().filter(line -> line.length() >= TELLING_LINE)))
                .filter(value -> !value.isEmpty())
                .map(value -> new String(value.getBytes(UTF_8), ISO_8859_1))
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
        longestFirst.forEach(value -> firstBytes.set(value.charAt(0)));
    }

    byte[] next(byte[] chunk) {
        return longestFirst.isEmpty() ? chunk : scrub(held + new String(chunk, ISO_8859_1), false);
    }

    /** What was held back. */
    byte[] finish() {
        return scrub(held, true);
    }

    private byte[] scrub(String text, boolean last) {
        StringBuilder clean = new StringBuilder(text.length());
        int at = 0;
        while (at < text.length()) {
            int matched = firstBytes.get(text.charAt(at)) ? match(text, at, last) : 0;
            if (matched > text.length() - at) {
                break;
            }
            if (matched > 0) {
                clean.append(replacement);
                at += matched;
            } else {
                clean.append(text.charAt(at++));
            }
        }
        held = text.substring(at);
        return clean.toString().getBytes(ISO_8859_1);
    }

    /** The length of the value that starts here, or that may once more text has come; 0 for none. */
    private int match(String text, int at, boolean last) {
        for (String value : longestFirst) {
            int compared = last ? value.length() : Math.min(value.length(), text.length() - at);
            if (text.regionMatches(at, value, 0, compared)) {
                return value.length();
            }
        }
        return 0;
    }
}
