package dev.stoker.events;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stoker's topics, and the settings with which a missing one is created. */
public enum Topic {
    SUBMIT("submit", Duration.ofDays(7)),
    REKEYED("rekeyed", Duration.ofDays(7)),
    DRIVERS("drivers", null),
    LAUNCHES("launches", null),
    DRIVER_STATUS("driver-status", Duration.ofDays(7)),
    PREEMPTIONS("preemptions", Duration.ofDays(7)),
    STATUS("status", null),
    SPECS("specs", null),
    EVENTS("events", Duration.ofDays(30)),
    DEAD_LETTERS("dead-letters", Duration.ofDays(30)),
    LOGS("logs", Duration.ofDays(7)),
    SCHEDULES("schedules", null),
    QUEUES("queues", null);

    /** Room for the largest manifest after JSON escaping, beside the spec that is read from it. */
    public static final int MAX_RECORD_BYTES = 8 * 1024 * 1024;

    private final String suffix;
    private final @Nullable Duration retention;

    Topic(String suffix, @Nullable Duration retention) {
        this.suffix = suffix;
        this.retention = retention;
    }

    /** The topic's name under a prefix such as {@code stoker.}. */
    public String named(String prefix) {
        return prefix + suffix;
    }

    /** Whether the first release lacks it, so that an installation without it need not have lost it. */
    public boolean isOfLaterRelease() {
        return switch (this) {
            case SUBMIT, REKEYED, DRIVERS, LAUNCHES, DRIVER_STATUS, PREEMPTIONS, STATUS, SPECS, EVENTS, DEAD_LETTERS ->
                false;
            case LOGS, SCHEDULES, QUEUES -> true;
        };
    }

    /** Kafka's topic settings. Some segments roll daily, since an open one is neither compacted nor deleted. */
    public Map<String, String> settings() {
        Map<String, String> settings = new HashMap<>();
        settings.put("cleanup.policy", retention == null ? "compact" : "delete");
        settings.put("max.message.bytes", Integer.toString(MAX_RECORD_BYTES));
        if (retention != null) {
            settings.put("retention.ms", Long.toString(retention.toMillis()));
        }
        if (retention == null || this == LOGS) {
            settings.put("segment.ms", Long.toString(Duration.ofDays(1).toMillis()));
        }
        return Map.copyOf(settings);
    }
}
