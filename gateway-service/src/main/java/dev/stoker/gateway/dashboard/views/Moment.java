package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RunTime;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A point in time as seen from now. The browser puts it into the reader's time zone. */
public record Moment(Instant at, Instant now) {
    private static final DateTimeFormatter UTC =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'").withZone(ZoneOffset.UTC);

    public String iso() {
        return at.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    public String absolute() {
        return UTC.format(at);
    }

    public boolean ahead() {
        return Duration.between(now, at).toSeconds() > 0;
    }

    public String relative() {
        Duration distance = Duration.between(now, at).abs();
        if (ahead()) {
            return "in " + span(distance, 1);
        }
        return distance.toSeconds() < 1 ? "just now" : span(distance, 1) + " ago";
    }

    /** From a start to an end, or to now while there is none; empty without a start. */
    static String between(@Nullable Instant start, @Nullable Instant end, Instant now) {
        return start == null ? "" : span(Duration.between(start, end == null ? now : end), 2);
    }

    /** How long an application's drivers have run; empty until one has. */
    static String ran(ApplicationStatus status, Instant now) {
        return RunTime.of(status, now)
                .map(ran -> ran.describe(duration -> span(duration, 2)))
                .orElse("");
    }

    /** The largest units of a duration, such as {@code 3 min 20 s}. */
    static String span(Duration duration, int units) {
        Duration time = duration.isNegative() ? Duration.ZERO : duration;
        List<String> parts = new ArrayList<>(List.of(
                time.toDays() + " d",
                time.toHoursPart() + " h",
                time.toMinutesPart() + " min",
                time.toSecondsPart() + " s"));
        while (parts.size() > 1 && parts.get(0).startsWith("0")) {
            parts.remove(0);
        }
        List<String> shown = parts.subList(0, Math.min(units, parts.size()));
        return shown.size() == 2 && shown.get(1).startsWith("0") ? shown.get(0) : String.join(" ", shown);
    }
}
