package dev.stoker.backup.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * One line of a backup after its {@link Header}: a record, or as the last one the trailer.
 *
 * @param topic its name without the prefix
 * @param value where it is UTF-8
 * @param base64 any other value. With neither, the record is a tombstone
 */
record Line(
        @Nullable String topic,
        @Nullable String key,
        @Nullable Long timestamp,
        @Nullable String value,
        @Nullable String base64,
        @Nullable Trailer end) {

    /** The first line. A later release that adds what this one must not pass over raises the version. */
    record Header(String format, int version) {
        static final Header FIRST = new Header("stoker-backup", 1);

        /** Adds schedules and queues. */
        static final Header CURRENT = new Header(FIRST.format(), 2);
    }

    static Line of(Trailer trailer) {
        return new Line(null, null, null, null, null, trailer);
    }

    static Line of(Entry entry) {
        byte[] bytes = entry.value();
        String text = null;
        String base64 = null;
        if (bytes != null) {
            try {
                text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            } catch (CharacterCodingException binary) {
                base64 = Base64.getEncoder().encodeToString(bytes);
            }
        }
        Long timestamp = entry.timestamp() < 0 ? null : entry.timestamp();
        return new Line(entry.topic().named(""), entry.key(), timestamp, text, base64, null);
    }

    /** @throws IllegalArgumentException if it is no record of a known topic */
    Entry entry() {
        StateTopic known = StateTopic.withSuffix(String.valueOf(topic))
                .orElseThrow(() -> new IllegalArgumentException("unknown topic"));
        if (key == null && known.isCompacted()) {
            throw new IllegalArgumentException("no key");
        }
        byte[] bytes = base64 == null ? null : Base64.getDecoder().decode(base64);
        return new Entry(
                known,
                key,
                value == null ? bytes : value.getBytes(UTF_8),
                timestamp == null ? Entry.NO_TIMESTAMP : timestamp);
    }
}
