package dev.stoker.spec.redaction;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * Replaces known secret values in messages and logs.
 *
 * <p>Text rarely holds a value as it was written. A logger indents or prefixes its lines, Kubernetes quotes it with
 * backslashes, and a cut leaves only one end of it. So each line of a value counts by itself, plain and quoted, and so
 * does a value's beginning just before a cut and its ending just after one.
 */
public final class Scrubber {
    /** Shorter pieces turn up in any text by chance, where replacing them would garble it and give them away. */
    private static final int SHORTEST = 4;

    /** What Stoker puts at a cut, and what is left of a character that a cut went through. */
    private static final String CUT_MARKS = "…\uFFFD";

    private final List<String> pieces;

    public Scrubber(Collection<String> values) {
        this.pieces = values.stream()
                .flatMap(value -> Stream.concat(Stream.of(value), value.lines()))
                .map(piece -> piece.strip().length() < SHORTEST && !piece.isBlank() ? piece : piece.strip())
                .filter(piece -> piece.length() >= SHORTEST)
                .flatMap(piece -> Stream.of(piece, piece.replace("\\", "\\\\").replace("\"", "\\\"")))
                .distinct()
                .toList();
    }

    /** For a text that is whole, but where it has a mark of a cut. */
    public String message(String text) {
        return scrub(text, false);
    }

    /** For the end of a log, which the kubelet may have cut on both sides without a mark. */
    public String logTail(String text) {
        return scrub(text, true);
    }

    /** For one log that comes in chunks. */
    public Chunks chunks() {
        return new Chunks(pieces.stream()
                .map(piece -> new String(piece.getBytes(UTF_8), ISO_8859_1))
                .toList());
    }

    private String scrub(String text, boolean cutAtEnds) {
        if (pieces.isEmpty()) {
            return text;
        }
        BitSet secret = Redactor.covered(text, pieces);
        int start = 0;
        for (int end = 0; end <= text.length(); end++) {
            if (end == text.length() || CUT_MARKS.indexOf(text.charAt(end)) >= 0) {
                String part = text.substring(start, end).stripTrailing();
                markCutPieces(part, start, cutAtEnds || start > 0, cutAtEnds || end < text.length(), secret);
                start = end + 1;
            }
        }
        return Redactor.replace(text, secret, Redactor.MARK);
    }

    private void markCutPieces(String part, int offset, boolean cutBefore, boolean cutAfter, BitSet secret) {
        if (part.length() < SHORTEST) {
            return;
        }
        int end = offset + part.length();
        for (String piece : pieces) {
            int head = cutBefore ? overlap(piece, part) : 0;
            int tail = cutAfter ? overlap(part, piece) : 0;
            if (cutBefore && cutAfter && piece.contains(part)) {
                head = part.length();
            }
            if (head >= SHORTEST) {
                secret.set(offset, offset + head);
            }
            if (tail >= SHORTEST) {
                secret.set(end - tail, end);
            }
        }
    }

    /** The length of the longest ending of one text that the other begins with, by Knuth, Morris and Pratt. */
    private static int overlap(String left, String right) {
        int most = Math.min(left.length(), right.length());
        int[] border = new int[most + 1];
        for (int i = 1; i < most; i++) {
            border[i + 1] = extend(right, border, border[i], right.charAt(i));
        }
        int matched = 0;
        for (int i = left.length() - most; i < left.length(); i++) {
            matched = extend(right, border, matched, left.charAt(i));
        }
        return matched;
    }

    private static int extend(String pattern, int[] border, int matched, char next) {
        int length = matched;
        while (length > 0 && pattern.charAt(length) != next) {
            length = border[length];
        }
        return pattern.charAt(length) == next ? length + 1 : 0;
    }

    /**
     * Scrubs a stream wherever its chunks are cut, and holds back only an ending that may be the beginning of a value.
     * Bytes are handled as ISO 8859-1 characters, which leaves any encoding as it is.
     */
    public static final class Chunks {
        private final List<String> pieces;
        private String held = "";
        private BitSet heldSecret = new BitSet();
        private boolean inSecret;

        private Chunks(List<String> pieces) {
            this.pieces = pieces;
        }

        public byte[] next(byte[] chunk) {
            if (pieces.isEmpty()) {
                return chunk;
            }
            held += new String(chunk, ISO_8859_1);
            heldSecret.or(Redactor.covered(held, pieces));
            int undecided = pieces.stream()
                    .mapToInt(piece -> overlap(held, piece.substring(0, piece.length() - 1)))
                    .max()
                    .orElse(0);
            return release(held.length() - undecided);
        }

        /** What was held back. */
        public byte[] finish() {
            return release(held.length());
        }

        private byte[] release(int length) {
            StringBuilder clean = new StringBuilder(length);
            for (int at = 0; at < length; at++) {
                if (!heldSecret.get(at)) {
                    clean.append(held.charAt(at));
                } else if (!inSecret) {
                    clean.append(Redactor.MARK);
                }
                inSecret = heldSecret.get(at);
            }
            heldSecret = heldSecret.get(length, held.length());
            held = held.substring(length);
            return clean.toString().getBytes(ISO_8859_1);
        }
    }
}
