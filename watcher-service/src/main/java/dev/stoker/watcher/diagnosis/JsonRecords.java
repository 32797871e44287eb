package dev.stoker.watcher.diagnosis;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns a record of Spark 4's structured logging into the lines that its plain layout would have printed. */
final class JsonRecords {
    /** The start of a record, for one that is too long to have come whole. */
    private static final Pattern START = Pattern.compile("\\{\"ts\": ?\"[^\"]*\", ?\"level\": ?\"(\\w+)\"");

    private JsonRecords() {}

    /** Empty for a line that is no such record. */
    static List<LogLine> linesOf(String text) {
        Matcher start = START.matcher(text);
        if (!start.lookingAt()) {
            return List.of();
        }
        LogLine.Level level = LogLine.Level.of(start.group(1));
        JsonNode record;
        try {
            record = RecordJson.mapper().readTree(text);
        } catch (JsonProcessingException cut) {
            return List.of(new LogLine(LogLine.cut(text), level, true));
        }

        List<LogLine> lines = new ArrayList<>();
        (record.path("logger").asText() + ": " + record.path("msg").asText())
                .lines()
                .forEach(line ->
                        lines.add(lines.isEmpty() ? new LogLine(LogLine.cut(line), level, true) : LogLine.plain(line)));
        // PySpark logs each error of a query before it raises it, also one that the program then catches.
        if (!record.path("logger").asText().endsWith("QueryContextLogger")) {
            trace(record.path("exception")).map(LogLine::plain).forEach(lines::add);
        }
        return lines;
    }

    private static Stream<String> trace(JsonNode exception) {
        if (!exception.hasNonNull("class")) {
            return Stream.of();
        }
        String header =
                exception.path("class").asText() + ": " + exception.path("msg").asText("");
        JsonNode frames = exception.path("stacktrace");
        return frames.isTextual()
                ? frames.asText().lines()
                : Stream.concat(header.lines(), frames.valueStream().map(JsonRecords::frame));
    }

    private static String frame(JsonNode frame) {
        return "\tat %s.%s(%s:%s)"
                .formatted(
                        frame.path("class").asText(),
                        frame.path("method").asText(),
                        frame.path("file").asText(),
                        frame.path("line").asText());
    }
}
