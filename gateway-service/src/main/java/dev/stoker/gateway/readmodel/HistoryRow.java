package dev.stoker.gateway.readmodel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.ServedKinds;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import java.util.ArrayList;
import java.util.List;

/**
 * An object's events, one to a line, by its record's key. One row for all of them makes a rebuild write
 * once for each object rather than once for each event.
 */
@Entity
class HistoryRow extends DocumentRow {

    static final int MAX_EVENTS = 500;

    /** For any other kind. A schedule has events without end, and thousands of schedules may get one in the same minute. */
    static final int MAX_OBJECT_EVENTS = 50;

    static final int MAX_BYTES = 256 * 1024;

    /** An event of any kind, as the JSON that was on the topic. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and copying it is the cost that it saves.
    record EventLine(String uid, long sequence, byte[] json) {}

    @Column(columnDefinition = "varchar")
    String uid = "";

    long lastSequence;

    HistoryRow() {}

    HistoryRow(String key) {
        super(key, new byte[0]);
    }

    /** The events of a later object with this name replace all. Past the bounds, the first and the latest stay. */
    void append(List<EventLine> added) {
        List<String> lines = new ArrayList<>(text());
        for (EventLine line : added) {
            if (!line.uid().equals(uid) || (line.sequence() == 1 && lastSequence > 1)) {
                uid = line.uid();
                lastSequence = 0;
                lines.clear();
            }
            if (line.sequence() > lastSequence) {
                lastSequence = line.sequence();
                lines.add(new String(line.json(), ISO_8859_1).replace('\n', ' ').replace('\r', ' '));
            }
        }
        long bytes = lines.stream().mapToLong(String::length).sum();
        int most = ObjectKey.parse(id).map(ServedKinds::isApplication).orElse(true) ? MAX_EVENTS : MAX_OBJECT_EVENTS;
        while (lines.size() > most || (bytes > MAX_BYTES && lines.size() > 2)) {
            bytes -= lines.remove(1).length();
        }
        document = String.join("\n", lines).getBytes(ISO_8859_1);
    }

    List<byte[]> lines() {
        return text().stream().map(line -> line.getBytes(ISO_8859_1)).toList();
    }

    /** ISO 8859-1 maps each byte to one character, so the UTF-8 inside passes through untouched. */
    private List<String> text() {
        return new String(document, ISO_8859_1).lines().toList();
    }
}
