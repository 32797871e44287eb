package dev.stoker.spec.document;

import java.util.BitSet;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Shows SnakeYAML a space where a tab only separates, as after a colon. YAML and kubectl allow that, and SnakeYAML does
 * not. It decides by what it peeks at and copies values from the text itself, so a tab inside a value stays one.
 */
final class SeparatingTabs extends StreamReader {
    /** By code point, as the reader counts. */
    private final BitSet separating = new BitSet();

    private SeparatingTabs(String text) {
        super(text);
        int[] points = text.codePoints().toArray();
        int lineStart = 0;
        boolean indenting = true;
        for (int i = 0; i < points.length; i++) {
            int point = points[i];
            boolean lineEnds = point == '\n' || point == '\r';
            if (point == '\t') {
                separating.set(i, i == 0 || points[i - 1] != '\\');
            } else if (indenting && point != ' ' && point != '#' && !lineEnds) {
                separating.clear(lineStart, i);
            }
            indenting = lineEnds || (indenting && (point == ' ' || point == '\t'));
            lineStart = lineEnds ? i + 1 : lineStart;
        }
    }

    static StreamReader readerOf(String text) {
        return text.indexOf('\t') < 0 ? new StreamReader(text) : new SeparatingTabs(text);
    }

    @Override
    public int peek() {
        return peek(0);
    }

    @Override
    public int peek(int ahead) {
        return separating.get(getIndex() + ahead) ? ' ' : super.peek(ahead);
    }
}
