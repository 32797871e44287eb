package dev.stoker.kinds.cron;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;

/** The times at which a schedule is due. They are whole seconds, and never run out. */
public sealed interface Ticks permits Cron, Every {
    /** Bounds the work of one decision. */
    int MOST_COUNTED = 100_000;

    Map<String, String> DESCRIPTORS = Map.of(
            "@yearly", "0 0 1 1 *",
            "@annually", "0 0 1 1 *",
            "@monthly", "0 0 1 * *",
            "@weekly", "0 0 * * 0",
            "@daily", "0 0 * * *",
            "@midnight", "0 0 * * *",
            "@hourly", "0 * * * *");

    /** @param count the last one included; a cron expression's stop at {@link #MOST_COUNTED} */
    record Elapsed(Instant latest, long count) {}

    /** @throws InvalidScheduleException if the expression, which has no zone in it, is none */
    static Ticks parse(String expression, ZoneId zone) {
        String text = expression.strip().toLowerCase(Locale.ROOT);
        if (text.startsWith(Every.PREFIX)) {
            return Every.parse(text.substring(Every.PREFIX.length()).strip());
        }
        if (text.startsWith("@") && !DESCRIPTORS.containsKey(text)) {
            throw new InvalidScheduleException(
                    "expected @yearly, @monthly, @weekly, @daily, @hourly or @every DURATION", expression);
        }
        return Cron.parse(DESCRIPTORS.getOrDefault(text, expression.strip()), zone);
    }

    /** The first tick after that time. */
    Instant after(Instant time);

    /** Whether that time is among the ticks that follow from the first. */
    boolean includes(Instant first, Instant time);

    /** The ticks from {@code first}, which is not after {@code now}, up to now. */
    default Elapsed elapsed(Instant first, Instant now) {
        Instant latest = first;
        long count = 1;
        for (Instant next = after(latest); !next.isAfter(now); next = after(latest)) {
            latest = ++count == MOST_COUNTED ? shortlyBefore(now) : next;
        }
        return new Elapsed(latest, Math.min(count, MOST_COUNTED));
    }

    private Instant shortlyBefore(Instant now) {
        Duration back = Duration.ofMinutes(1);
        while (after(now.minus(back)).isAfter(now)) {
            back = back.multipliedBy(2);
        }
        return after(now.minus(back));
    }
}
