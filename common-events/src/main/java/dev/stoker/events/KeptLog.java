package dev.stoker.events;

import java.time.Instant;

/**
 * An ended attempt's driver log, on the logs topic, with secret values redacted. Of two records with one key, the later
 * one counts.
 *
 * @param truncated whether the middle was left out, where one line of the text says so
 * @param gzip the text, compressed with gzip, in base64
 */
public record KeptLog(AttemptId id, Instant at, boolean truncated, String gzip) implements TopicRecord {
    public static final int HEAD_BYTES = 256 * 1024;
    public static final int TAIL_BYTES = 1024 * 1024;

    /** The record's key, by which a reader can index the topic without parsing the values. */
    public static String keyOf(AttemptId id) {
        return id.key() + "/" + id.uid() + "/" + id.attempt();
    }

    /** Leaves out the text. */
    @Override
    public String toString() {
        return "KeptLog[%s, %s, truncated=%b]".formatted(id, at, truncated);
    }
}
