package dev.stoker.kinds.cron;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code @every 1h30m}: a Go duration, of which fractions of a second are dropped. */
public record Every(long seconds) implements Ticks {
    static final String PREFIX = "@every";

    private static final long MOST_HOURS = 87_600;
    private static final Pattern PART = Pattern.compile("\\G([0-9]+\\.?[0-9]*|\\.[0-9]+)(ns|[uµμ]s|ms|s|m|h)");
    private static final Map<String, String> SECONDS_IN =
            Map.of("h", "3600", "m", "60", "s", "1", "ms", "1e-3", "ns", "1e-9");

    static Every parse(String duration) {
        String parts = duration.startsWith("+") ? duration.substring(1) : duration;
        BigDecimal seconds = BigDecimal.ZERO;
        int end = 0;
        for (Matcher part = PART.matcher(parts); part.find(); end = part.end()) {
            BigDecimal unit = new BigDecimal(SECONDS_IN.getOrDefault(part.group(2), "1e-6"));
            seconds = seconds.add(new BigDecimal(part.group(1)).multiply(unit));
        }
        if (end == 0 || end < parts.length()) {
            throw new InvalidScheduleException(
                    "expected a duration in h, m and s after @every, such as 1h30m, or 24h for a day", duration);
        }
        if (seconds.compareTo(BigDecimal.ONE) < 0 || seconds.compareTo(BigDecimal.valueOf(MOST_HOURS * 3600)) > 0) {
            throw new InvalidScheduleException("expected from 1s to " + MOST_HOURS + "h after @every", duration);
        }
        return new Every(seconds.longValue());
    }

    @Override
    public Instant after(Instant time) {
        return Instant.ofEpochSecond(time.getEpochSecond() + seconds);
    }

    @Override
    public boolean includes(Instant first, Instant time) {
        return (time.getEpochSecond() - first.getEpochSecond()) % seconds == 0;
    }

    @Override
    public Elapsed elapsed(Instant first, Instant now) {
        long further = (now.getEpochSecond() - first.getEpochSecond()) / seconds;
        return new Elapsed(first.plusSeconds(further * seconds), further + 1);
    }
}
