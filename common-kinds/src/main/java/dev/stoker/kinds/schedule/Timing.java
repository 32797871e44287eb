package dev.stoker.kinds.schedule;

import dev.stoker.kinds.cron.InvalidScheduleException;
import dev.stoker.kinds.cron.Ticks;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Spelling;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * When a schedule is due. A stored format.
 *
 * @param expression without a zone in front
 */
record Timing(String expression, String timeZone) {
    private static final String UTC = "UTC";
    private static final int MAX_LENGTH = 500;
    private static final Pattern ZONE_IN_FRONT = Pattern.compile("(?s)(?:CRON_)?TZ=(\\S*)\\s*(.*)");

    /** In the IANA database, but not among Java's zones. */
    private static final Set<String> FIXED_OFFSETS = Set.of("EST", "MST", "HST");

    /** Reports faults to the fields. */
    static Timing read(Field schedule, Field timeZone) {
        // Text from a web page has spaces that are not ASCII, and kubeflow takes them.
        String expression = Objects.requireNonNullElse(schedule.required().word(), "@daily")
                .replaceAll("(?U)\\s+", " ")
                .strip();
        String zone = zone(timeZone.word(), timeZone);
        Matcher inFront = ZONE_IN_FRONT.matcher(expression);
        if (inFront.matches()) {
            expression = inFront.group(2);
            zone = zone(inFront.group(1), schedule);
            if (!zone.equals(timeZone.word())) {
                timeZone.ignored("the zone in front of spec.schedule goes before it");
            }
        }
        Timing timing = new Timing(expression, zone);
        if (expression.length() > MAX_LENGTH) {
            schedule.unexpected("at most " + MAX_LENGTH + " characters");
            return timing;
        }
        try {
            var unused = timing.ticks();
        } catch (InvalidScheduleException e) {
            schedule.fault(String.valueOf(e.getMessage()));
        }
        return timing;
    }

    ZoneId zone() {
        return ZoneId.of(timeZone, ZoneId.SHORT_IDS);
    }

    Ticks ticks() {
        return Ticks.parse(expression, zone());
    }

    /** The replicas of gc must agree, so none goes by its own zone. */
    private static String zone(@Nullable String name, Field origin) {
        if (name == null || name.isEmpty()) {
            return UTC;
        }
        if (name.equals("Local")) {
            origin.warn("Local is UTC in Stoker: name the zone that you mean, such as Europe/Berlin");
            return UTC;
        }
        Set<String> zones = ZoneId.getAvailableZoneIds();
        if (zones.contains(name) || FIXED_OFFSETS.contains(name)) {
            return name;
        }
        origin.fault("expected an IANA time zone such as Europe/Berlin or UTC, found \"" + Findings.brief(name) + "\""
                + Spelling.suggestion(name, zones));
        return UTC;
    }
}
