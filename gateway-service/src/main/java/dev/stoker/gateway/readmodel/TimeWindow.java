package dev.stoker.gateway.readmodel;

import dev.stoker.gateway.problem.ProblemException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The time that a list or a sum is about. An absent end is open. */
public record TimeWindow(@Nullable Instant since, @Nullable Instant until) implements Predicate<StatusSummary> {
    public static final TimeWindow ALWAYS = new TimeWindow(null, null);

    private static final Pattern AGE = Pattern.compile("(?:(\\d{1,4})d)?((?:\\d{1,6}h)?(?:\\d{1,6}m)?(?:\\d{1,6}s)?)");

    /**
     * Reads the query parameters {@code since} and {@code until}.
     *
     * @throws ProblemException 400, naming the parameter
     */
    public static TimeWindow parse(Function<String, @Nullable String> parameters, Instant now) {
        Instant since = time("since", parameters.apply("since"), now);
        Instant until = time("until", parameters.apply("until"), now);
        if (since != null && until != null && until.isBefore(since)) {
            throw ProblemException.invalid("until", "expected a time that is not before since");
        }
        return new TimeWindow(since, until);
    }

    private static @Nullable Instant time(String parameter, @Nullable String written, Instant now) {
        if (written == null || written.isBlank()) {
            return null;
        }
        String text = written.strip();
        Matcher age = AGE.matcher(text);
        try {
            if (age.matches()) {
                String days = Objects.requireNonNullElse(age.group(1), "0");
                return now.minus(Duration.parse("P" + days + "D" + (age.group(2).isEmpty() ? "" : "T" + age.group(2))));
            }
            if (text.matches("\\d{4}-.*")) {
                // A plus sign that was not escaped arrives as a space.
                return OffsetDateTime.parse(
                                text.contains("T")
                                        ? text.replace(' ', '+')
                                        : text + (parameter.equals("until") ? "T23:59:59.999Z" : "T00:00:00Z"))
                        .toInstant();
            }
        } catch (DateTimeException e) {
            // Refused below.
        }
        throw ProblemException.invalid(
                parameter,
                "expected an age such as 12h or 7d, a date such as 2027-01-31, or a time such as 2027-01-31T06:00:00Z, found \""
                        + text + "\"");
    }

    /** Whether the application was active at any time in it, from its submission to its end. */
    @Override
    public boolean test(StatusSummary object) {
        return (since == null
                        || object.finishedAt() == null
                        || !object.finishedAt().isBefore(since))
                && (until == null || !object.createdAt().isAfter(until));
    }

    /** How much of that stretch lies in it, from 0 to 1. */
    double shareOf(Instant from, Instant to) {
        Instant begin = since == null || since.isBefore(from) ? from : since;
        Instant end = until == null || until.isAfter(to) ? to : until;
        if (end.isBefore(begin)) {
            return 0;
        }
        long whole = Duration.between(from, to).toMillis();
        return whole == 0 ? 1 : (double) Duration.between(begin, end).toMillis() / whole;
    }
}
