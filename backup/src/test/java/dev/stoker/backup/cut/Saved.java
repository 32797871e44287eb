package dev.stoker.backup.cut;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.cli.backup.BackupSummary;
import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** A snapshot of a fake log, taken with a clock that moves whenever it is read. */
record Saved(BackupSummary summary, List<Entry> entries) {

    static Saved of(FakeLog log) {
        return of(log, () -> {});
    }

    static Saved of(FakeLog log, Runnable whileWaiting) {
        AtomicLong millis = new AtomicLong();
        List<Entry> entries = new ArrayList<>();
        Patience patience = new Patience(() -> Instant.ofEpochMilli(millis.addAndGet(200)), whileWaiting);
        return new Saved(Snapshot.take(log, "stoker.", patience, entries::add), entries);
    }

    List<Entry> in(StateTopic topic) {
        return entries.stream().filter(entry -> entry.topic() == topic).toList();
    }

    List<String> values(StateTopic topic) {
        return in(topic).stream().map(Saved::text).toList();
    }

    /** What a reader of the restored topic ends up with. */
    Map<String, String> table(StateTopic topic) {
        Map<String, String> table = new HashMap<>();
        in(topic).forEach(entry -> table.compute(entry.key(), (key, before) -> text(entry)));
        return table;
    }

    static String text(Entry entry) {
        return entry.value() == null ? null : new String(entry.value(), UTF_8);
    }

    static JsonNode json(String text) {
        try {
            return RecordJson.mapper().readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
