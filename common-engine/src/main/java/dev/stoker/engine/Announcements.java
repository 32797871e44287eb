package dev.stoker.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectKey;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lets an object be known in every partition, so that an application can look for it without a round trip.
 *
 * <p>Each partition keeps the latest announcement. It then sweeps the announcer's namespace: page by page it wakes the
 * applications that have not ended, and at last it tells the announcer. All of that goes by messages, which keep their
 * order. So what the woken applications send to the announcer arrives before the word that the sweep is over.
 */
final class Announcements {
    private static final int PAGE = 500;

    private Announcements() {}

    static @Nullable JsonNode of(Transaction tx, ObjectKey announcer) {
        return tx.read(Store.RECEIPTS, entry(announcer), JsonNode.class);
    }

    /** @param listens whether the application of that key must be woken */
    static void take(Transaction tx, Message.Announcement announcement, Predicate<String> listens) {
        if (announcement.body() != null || of(tx, announcement.key()) != null) {
            tx.write(Store.RECEIPTS, entry(announcement.key()), announcement.body());
            sweep(tx, announcement, "", listens);
        }
    }

    /** Goes on after that key. A later announcement ends the sweep, since it has its own. */
    static void sweep(Transaction tx, Message.Announcement announcement, String after, Predicate<String> listens) {
        if (!Objects.equals(of(tx, announcement.key()), announcement.body())) {
            return;
        }
        List<String> page = tx.keys(Store.OBJECTS, announcement.key().namespace() + "/", after, PAGE);
        List<String> listeners = page.stream().filter(listens).toList();
        listeners.forEach(key -> tx.send(new Message.Wake(parse(key), announcement.key())));
        if (page.size() == PAGE || !listeners.isEmpty()) {
            // The key of one of its own applications leads the message back to this partition.
            tx.send(new Message.Sweep(parse(page.get(page.size() - 1)), announcement));
        } else if (announcement.body() != null) {
            tx.send(new Message.Swept(announcement));
        }
    }

    private static ObjectKey parse(String key) {
        return ObjectKey.parse(key).orElseThrow();
    }

    /** Earlier releases take every entry without a leading slash for a receipt. */
    private static String entry(ObjectKey announcer) {
        return "/announced" + announcer;
    }
}
