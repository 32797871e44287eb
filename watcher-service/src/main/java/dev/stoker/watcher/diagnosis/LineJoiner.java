package dev.stoker.watcher.diagnosis;

import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Mends a line that one of Spark's records has cut in two. The JVM relays Python's output in pieces, between which its
 * own threads log.
 */
final class LineJoiner {
    private static final Pattern RECORD =
            Pattern.compile("\\d\\d/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d (INFO|WARN|ERROR) |\\{\"ts\":\"");

    private final Consumer<String> lines;
    private String beginning = "";

    LineJoiner(Consumer<String> lines) {
        this.lines = lines;
    }

    void add(String line) {
        Matcher record = RECORD.matcher(line);
        if (mayHoldRecord(line) && record.find()) {
            beginning = LogLine.cut(beginning + line.substring(0, record.start()));
            lines.accept(line.substring(record.start()));
            return;
        }
        // What a program printed without a line break, such as its progress, is no part of a trace that begins here.
        boolean apart = line.equals(Trace.PYTHON_HEADER) || line.startsWith("Exception in thread ");
        if (apart && !beginning.isEmpty()) {
            lines.accept(beginning);
        }
        lines.accept(apart ? line : beginning + line);
        beginning = "";
    }

    /** Far quicker than the pattern. */
    private static boolean mayHoldRecord(String line) {
        return line.contains(" INFO ")
                || line.contains(" WARN ")
                || line.contains(" ERROR ")
                || line.contains("{\"ts\":\"");
    }
}
