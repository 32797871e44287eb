package dev.stoker.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record that could not be read.
 *
 * @param service who failed to read it
 * @param size the value's length in bytes. The value itself may hold secrets, and stays where it is
 */
public record DeadLetter(
        Instant at,
        String service,
        String topic,
        int partition,
        long offset,
        @Nullable String key,
        int size,
        String reason)
        implements TopicRecord {
    private static final int MAX_KEY_LENGTH = 256;

    public DeadLetter {
        key = key == null || key.length() <= MAX_KEY_LENGTH ? key : key.substring(0, MAX_KEY_LENGTH);
    }
}
