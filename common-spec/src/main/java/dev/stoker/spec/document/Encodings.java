package dev.stoker.spec.document;

import dev.stoker.spec.InvalidManifestException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decodes the Unicode encodings. A legacy code page leaves no mark, so it is refused rather than guessed. */
public final class Encodings {
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    /** What DOS tools put at the end of a file. */
    private static final char END_OF_FILE = 0x1A;

    private static final Pattern FENCED = Pattern.compile("(?s)(\\s*+)```\\w*+(.*)```\\s*+");

    private Encodings() {}

    /** The text of a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
    public static String decode(byte[] bytes) throws InvalidManifestException {
        Charset charset = detect(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean broken =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        String decoded = text.flip().toString();
        if (broken) {
            int line = lineAt(decoded, decoded.length());
            throw Limits.unreadable("line " + line + " is not valid " + charset + ": save the file as UTF-8", line);
        }
        return withoutMarks(decoded);
    }

    /**
     * The text without byte-order marks, which files that were joined also have at the start of later lines, and without
     * a Markdown fence that was copied with it. Every line keeps its number.
     */
    public static String withoutMarks(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && text.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        if (start < end && text.charAt(end - 1) == END_OF_FILE) {
            end--;
        }
        String plain = text.substring(start, end).replace("\n" + BYTE_ORDER_MARK, "\n");
        Matcher fenced = FENCED.matcher(plain);
        return fenced.matches() ? fenced.group(1) + fenced.group(2) : plain;
    }

    static int lineAt(String text, int offset) {
        return 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
    }

    /** A manifest starts with a mark or with an ASCII character, so the first bytes tell, as YAML's standard says. */
    private static Charset detect(byte[] bytes) {
        if (bytes.length < 4) {
            return StandardCharsets.UTF_8;
        }
        int first = ByteBuffer.wrap(bytes).getInt();
        if (first >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        }
        if ((first & 0xFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (first >>> 16 == 0xFEFF || bytes[0] == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return first >>> 16 == 0xFFFE || bytes[1] == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    }
}
