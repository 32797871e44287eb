package dev.stoker.backup.cut;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.backup.topics.StoreKeys;
import dev.stoker.events.RecordJson;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The little that the later steps must know of the schedules and queues that were copied. */
final class SavedObjects {
    private final Map<String, Stored> stored = new HashMap<>();
    private final Set<String> withStatus = new HashSet<>();
    private boolean anyTimer;

    /** From gc's stored JSON. */
    private record Stored(JsonNode announcement, boolean wantsTimer) {}

    void accept(Entry entry) {
        String key = entry.key();
        anyTimer |= entry.topic() == StateTopic.TIMER_STORE;
        if (key == null || !StoreKeys.isOfScheduleOrQueue(key)) {
            return;
        }
        boolean status = entry.topic() == StateTopic.SCHEDULES || entry.topic() == StateTopic.QUEUES;
        if (entry.topic() == StateTopic.APPLICATION_STORE) {
            stored.compute(key, (same, before) -> entry.value() == null ? null : read(entry));
        } else if (status && entry.value() == null) {
            withStatus.remove(key);
        } else if (status) {
            withStatus.add(key);
        }
    }

    /** A status may be missing, since a restored gc publishes each again. */
    void requireWhole(String prefix) {
        for (String key : withStatus) {
            if (!stored.containsKey(key)) {
                throw SavedApplications.incomplete(StateTopic.APPLICATION_STORE, prefix, key);
            }
        }
        stored.forEach((key, object) -> {
            if (object.wantsTimer() && !anyTimer) {
                throw SavedApplications.incomplete(StateTopic.TIMER_STORE, prefix, key);
            }
        });
    }

    /**
     * Taken from the queues themselves, since a partition's copy can be older. Without them, an application would find no
     * queue in the first moments of a restored gc, and start out of turn.
     */
    void copyAnnouncements(Consumer<Entry> out) {
        stored.forEach((key, object) -> {
            if (!object.announcement().isMissingNode() && !object.announcement().isNull()) {
                out.accept(new Entry(
                        StateTopic.RECEIPT_STORE,
                        StoreKeys.announcementOf(key),
                        RecordJson.write(object.announcement()),
                        Entry.NO_TIMESTAMP));
            }
        });
    }

    int count(String kind) {
        return (int) stored.keySet().stream()
                .filter(key -> key.startsWith("/" + kind + "/"))
                .count();
    }

    private static Stored read(Entry entry) {
        JsonNode json = SavedApplications.json(entry.value());
        return new Stored(json.path("announcement"), json.hasNonNull("wakeAt"));
    }
}
