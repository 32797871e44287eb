package dev.stoker.kinds.schedule;

import dev.stoker.spec.document.Findings;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Map;
import java.util.Set;

/** The parameters of a backfill. Both ends belong to it, and {@code to} is now at the latest. */
record BackfillRequest(Instant from, Instant to, int parallel, boolean again) {
    static final Set<String> PARAMETERS = Set.of("from", "to", "parallel", "again");
    static final int MAX_PARALLEL = 100;

    /** A parameter is wrong. */
    static final class InvalidException extends Exception {
        private static final long serialVersionUID = 1L;

        final String parameter;

        InvalidException(String parameter, String message) {
            super(message, null, false, false);
            this.parameter = parameter;
        }
    }

    static BackfillRequest read(Map<String, String> parameters, ZoneId zone, Instant now) throws InvalidException {
        Instant from = time(parameters, "from", zone);
        Instant to = time(parameters, "to", zone);
        String parallel = parameters.getOrDefault("parallel", "1");
        String again = parameters.getOrDefault("again", "false");
        if (from.isAfter(now) || from.isBefore(Backfills.EARLIEST)) {
            throw unexpected(parameters, "from", "a time in the past, from 1970 on");
        }
        if (to.isBefore(from)) {
            throw unexpected(parameters, "to", "a time that is not before from");
        }
        if (!parallel.matches("[1-9][0-9]{0,2}") || Integer.parseInt(parallel) > MAX_PARALLEL) {
            throw unexpected(parameters, "parallel", "a number from 1 to " + MAX_PARALLEL);
        }
        if (!again.matches("|true|false")) {
            throw unexpected(parameters, "again", "true or false");
        }
        return new BackfillRequest(
                from, to.isAfter(now) ? now : to, Integer.parseInt(parallel), !again.equals("false"));
    }

    /** A date is a whole day. Without an offset, it and a time are in the schedule's zone. */
    private static Instant time(Map<String, String> parameters, String name, ZoneId zone) throws InvalidException {
        String text = parameters.getOrDefault(name, "").strip();
        try {
            if (!text.contains(":")) {
                LocalDate day = LocalDate.parse(text);
                return name.equals("from")
                        ? day.atStartOfDay(zone).toInstant()
                        : day.plusDays(1).atStartOfDay(zone).toInstant().minusSeconds(1);
            }
            TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    text.replaceFirst("^(.{10}) ", "$1T"), OffsetDateTime::from, LocalDateTime::from);
            return time instanceof LocalDateTime local ? local.atZone(zone).toInstant() : Instant.from(time);
        } catch (DateTimeException e) {
            throw unexpected(parameters, name, "a date such as 2030-01-31, or a time such as 2030-01-31T02:00:00Z");
        }
    }

    private static InvalidException unexpected(Map<String, String> parameters, String name, String expectation) {
        String found = parameters.get(name);
        return new InvalidException(
                name,
                "expected " + expectation + ", found " + (found == null ? "none" : "\"" + Findings.brief(found) + "\"")
                        + ".");
    }
}
