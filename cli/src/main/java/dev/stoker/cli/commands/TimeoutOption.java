package dev.stoker.cli.commands;

import dev.stoker.cli.terminal.Terminal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code --timeout}. */
final class TimeoutOption {
    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            converter = Reader.class,
            description = "Wait no longer than this, such as 90s or 1h30m.")
    @Nullable
    Duration limit;

    void warnUnless(boolean waiting, Terminal terminal) {
        if (limit != null && !waiting) {
            terminal.warn("--timeout is not used: it limits a wait, and this command does not wait.");
        }
    }

    /** Reads hours, minutes and seconds; a bare number is seconds. */
    static final class Reader implements ITypeConverter<Duration> {
        private static final Duration LONGEST = Duration.ofDays(3650);

        @Override
        public Duration convert(String text) {
            try {
                Duration time = Duration.parse("PT" + (text.matches("\\d+") ? text + "s" : text));
                if (time.toSeconds() >= 0 && !time.isZero() && time.compareTo(LONGEST) <= 0) {
                    return time;
                }
            } catch (DateTimeParseException e) {
                // Refused below.
            }
            throw new TypeConversionException("expected a time such as 90s, 5m or 1h30m, found '" + text + "'");
        }
    }
}
