package dev.stoker.spec.draft;

import dev.stoker.spec.document.Field;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Reads lengths of time as milliseconds. People write huge numbers for "never"; these are cut so no sum overflows. */
public final class Durations {
    private static final long LONGEST = Duration.ofDays(36_500).toMillis();

    private Durations() {}

    /** A field in seconds that may not be negative. */
    public static @Nullable Long seconds(Field field) {
        return fromSeconds(field.number(0));
    }

    /** A field in seconds in which a negative number means the same as 0. */
    public static @Nullable Long secondsOrZero(Field field) {
        return fromSeconds(field.number(Long.MIN_VALUE));
    }

    /** A field in milliseconds in which a negative number means the same as 0. */
    public static @Nullable Long millisOrZero(Field field) {
        Long millis = field.number(Long.MIN_VALUE);
        return millis == null ? null : Long.valueOf(Math.max(0, Math.min(millis, LONGEST)));
    }

    /** A field in milliseconds in which a negative number means the same as leaving it out. */
    public static @Nullable Long millisOrAbsent(Field field) {
        Long millis = field.number(Long.MIN_VALUE);
        return millis == null || millis < 0 ? null : Long.valueOf(Math.min(millis, LONGEST));
    }

    /** A deadline that is off by default, for which 0 and absence are one. */
    public static @Nullable Long unlessZero(@Nullable Long millis) {
        return millis == null || millis == 0 ? null : millis;
    }

    /** Milliseconds as seconds, rounded up. */
    public static long wholeSeconds(long millis) {
        return (millis + 999) / 1000;
    }

    private static @Nullable Long fromSeconds(@Nullable Long seconds) {
        return seconds == null ? null : Long.valueOf(Math.max(0, Math.min(seconds, LONGEST / 1000)) * 1000);
    }
}
