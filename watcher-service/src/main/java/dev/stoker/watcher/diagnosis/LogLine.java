package dev.stoker.watcher.diagnosis;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One line of a log.
 *
 * @param level present where the line begins a logger's record
 * @param bySpark whether that record has the layout of Spark's own logging, and not one that a program chose
 */
record LogLine(String text, @Nullable Level level, boolean bySpark) {
    static final int MAX_CHARS = 2000;

    /** A level among the first words, after nothing but a time, a thread or a logger's name. */
    private static final Pattern RECORD = Pattern.compile(
            "(?:[\\d\\[(].{0,100}?[\\s\\[(|:-])?\\[?(TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL|SEVERE|CRITICAL)(?=[\\s\\]:|)])");

    private static final Pattern SPARK_TIME = Pattern.compile("\\d\\d/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d ");

    enum Level {
        INFO,
        WARN,
        ERROR;

        static Level of(String word) {
            return switch (word.toUpperCase(Locale.ROOT)) {
                case "ERROR", "FATAL", "SEVERE", "CRITICAL" -> ERROR;
                case "WARN", "WARNING" -> WARN;
                default -> INFO;
            };
        }
    }

    static LogLine of(String text) {
        Matcher record = RECORD.matcher(text);
        return record.lookingAt()
                ? new LogLine(
                        cut(text),
                        Level.of(record.group(1)),
                        SPARK_TIME.matcher(text).lookingAt())
                : plain(text);
    }

    static LogLine plain(String text) {
        return new LogLine(cut(text), null, false);
    }

    /** With a mark, by which a secret value that the cut went through is still found. */
    static String cut(String text) {
        return text.length() <= MAX_CHARS ? text : text.substring(0, MAX_CHARS) + "…";
    }
}
