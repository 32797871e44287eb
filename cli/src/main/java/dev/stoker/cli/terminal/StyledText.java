package dev.stoker.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One line of styled text. Whatever it is made from, it holds no character that steers a terminal. */
public final class StyledText {
    public static final StyledText EMPTY = new StyledText(List.of());

    private static final Pattern COLOUR_CODE = Pattern.compile("\u001b\\[[0-9;]*m");

    private final List<Span> spans;

    private StyledText(List<Span> spans) {
        this.spans = spans;
    }

    public static StyledText of(String text) {
        return of(Style.PLAIN, text);
    }

    public static StyledText of(Style style, String text) {
        return new StyledText(List.of(new Span(style, harmless(text))));
    }

    public StyledText plus(String text) {
        return plus(of(text));
    }

    public StyledText plus(Style style, String text) {
        return plus(of(style, text));
    }

    public StyledText plus(StyledText next) {
        List<Span> joined = new ArrayList<>(spans);
        joined.addAll(next.spans);
        return new StyledText(joined);
    }

    /** This text, with spaces added up to a width. */
    public StyledText paddedTo(int width) {
        return plus(" ".repeat(Math.max(0, width - width())));
    }

    int width() {
        return spans.stream()
                .mapToInt(span -> span.text().codePointCount(0, span.text().length()))
                .sum();
    }

    String render(boolean colour) {
        StringBuilder line = new StringBuilder();
        spans.forEach(span -> line.append(colour ? span.style().paint(span.text()) : span.text()));
        return line.toString();
    }

    /** Whether a terminal acts on the character: the C0 and C1 controls, and those that reorder a line. */
    static boolean steers(char c) {
        return (Character.isISOControl(c) && c != '\t') || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    }

    /** Drops the colour codes that logs often hold, and spells out every other control character. */
    private static String harmless(String text) {
        String plain =
                text.indexOf('\u001b') < 0 ? text : COLOUR_CODE.matcher(text).replaceAll("");
        StringBuilder safe = new StringBuilder(plain.length());
        for (int i = 0; i < plain.length(); i++) {
            char c = plain.charAt(i);
            if (c == '\n') {
                safe.append(' ');
            } else if (!steers(c)) {
                safe.append(c);
            } else {
                safe.append(c < 0x100 ? String.format("\\x%02x", (int) c) : String.format("\\u%04x", (int) c));
            }
        }
        return safe.toString();
    }

    private record Span(Style style, String text) {}
}
