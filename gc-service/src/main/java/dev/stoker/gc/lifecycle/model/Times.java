package dev.stoker.gc.lifecycle.model;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Arithmetic on times that come from manifests and from other machines' clocks. */
public final class Times {
    private static final long FOR_EVER_MILLIS = Duration.ofDays(36_500).toMillis();

    private Times() {}

    /** No later than a century on, which every reader of a timestamp can still hold. */
    public static Instant after(Instant start, long millis) {
        return start.plusMillis(Math.max(0, Math.min(millis, FOR_EVER_MILLIS)));
    }

    /** Kubernetes rounds its times down to seconds, and its nodes' clocks are not ours. */
    public static Instant within(Instant time, Instant earliest, Instant latest) {
        if (time.isBefore(earliest)) {
            return earliest;
        }
        return time.isAfter(latest) ? latest : time;
    }

    /** When a condition first held. */
    public static @Nullable Instant since(@Nullable Instant first, boolean holds, Instant now) {
        return first == null && holds ? now : first;
    }

    public static String describe(@Nullable Long millis) {
        long value = Objects.requireNonNullElse(millis, 0L);
        return value % 1000 == 0 ? value / 1000 + " s" : value + " ms";
    }
}
