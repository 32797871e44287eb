package dev.stoker.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One decision in the making: what it may read under its object's key, and what it has resolved to store and publish. */
public final class Transaction {
    private static final String REMOVED = "object/";

    private final StoreReader stores;
    private final ObjectKey key;
    private final Instant now;
    private final Map<Decision.Entry, byte @Nullable []> writes = new LinkedHashMap<>();
    private final List<Decision.Wakeup> timers = new ArrayList<>();
    private final List<Decision.Wakeup> cancelledTimers = new ArrayList<>();
    private final List<Output> outputs = new ArrayList<>();
    private final List<Message> messages = new ArrayList<>();
    private final Map<String, Long> counts = new LinkedHashMap<>();
    private @Nullable Instant wakeAt;
    private boolean statusChanged;
    private @Nullable Status lastStatus;
    private @Nullable Status previousStatus;

    /** The stored state of an object. */
    public interface Stored {
        /** When time alone next changes something: {@link Transaction#wakeAt()} at the end of its last decision. */
        @Nullable
        Instant wakeAt();
    }

    Transaction(StoreReader stores, ObjectKey key, Instant now) {
        this.stores = stores;
        this.key = key;
        this.now = now;
    }

    public ObjectKey key() {
        return key;
    }

    public Instant now() {
        return now;
    }

    /** Whether that time has come. If not, the object is woken then, so no rule can lack its timer. */
    public boolean reached(Instant time) {
        if (!now.isBefore(time)) {
            return true;
        }
        if (wakeAt == null || time.isBefore(wakeAt)) {
            wakeAt = time;
        }
        return false;
    }

    /** The earliest time that was asked about and has not come. */
    public @Nullable Instant wakeAt() {
        return wakeAt;
    }

    /** It sees this transaction's own writes. */
    public <T> @Nullable T read(Store store, String entry, Class<T> type) {
        Decision.Entry place = new Decision.Entry(store, entry);
        return writes.containsKey(place) ? StoreReader.parse(writes.get(place), type) : stores.read(store, entry, type);
    }

    /** As {@link StoreReader#keys}, and it too sees this transaction's own writes. */
    public List<String> keys(Store store, String prefix, String after, int limit) {
        NavigableSet<String> keys = new TreeSet<>();
        Set<String> deleted = new HashSet<>();
        writes.forEach((entry, value) -> {
            if (entry.store() == store
                    && entry.key().startsWith(prefix)
                    && entry.key().compareTo(after) > 0) {
                (value == null ? deleted : keys).add(entry.key());
            }
        });
        keys.addAll(
                stores.keys(store, prefix, after, (int) Math.min(Integer.MAX_VALUE, (long) limit + deleted.size())));
        return keys.stream()
                .filter(found -> !deleted.contains(found))
                .limit(limit)
                .toList();
    }

    /** What that object has last announced; absent if it does not exist. */
    public <T> @Nullable T announced(ObjectKey announcer, Class<T> type) {
        JsonNode body = Announcements.of(this, announcer);
        return body == null ? null : RecordJson.mapper().convertValue(body, type);
    }

    /** Stores a value's JSON, or with null deletes the entry. */
    public void write(Store store, String entry, @Nullable Object value) {
        writes.put(new Decision.Entry(store, entry), value == null ? null : RecordJson.write(value));
    }

    public <T extends Stored> @Nullable T load(Class<T> type) {
        return read(Store.OBJECTS, key.toString(), type);
    }

    /** Stores the object with its timer, or with null removes it and its spec. A timer that is overtaken fires for nothing. */
    public void save(@Nullable Stored before, @Nullable Stored after) {
        if (Objects.equals(before, after)) {
            return;
        }
        write(Store.OBJECTS, key.toString(), after);
        Instant oldTimer = before == null ? null : before.wakeAt();
        Instant newTimer = after == null ? null : after.wakeAt();
        if (newTimer != null && !newTimer.equals(oldTimer)) {
            setTimer(newTimer, key.toString());
        }
        if (after == null) {
            write(Store.SPECS, key.toString(), null);
            if (oldTimer != null) {
                cancelledTimers.add(new Decision.Wakeup(oldTimer, key.toString()));
            }
        }
    }

    /** Leaves proof that the object with this uid has existed and is gone. */
    public void recordRemoval(String uid, @Nullable ResourceRef owner, Counters counters) {
        keep(
                REMOVED + uid,
                new Receipt.Departed(owner == null ? 0 : owner.generation(), counters, now.plus(Receipt.LIFETIME)));
    }

    public Receipt.@Nullable Departed removal(String uid) {
        return receipt(REMOVED + uid) instanceof Receipt.Departed departed ? departed : null;
    }

    /** Whether this generation of a custom resource has had its object already, which was removed since. */
    public boolean wasRemoved(@Nullable ResourceRef resource) {
        Receipt.Departed removal = resource == null ? null : removal(resource.uid());
        return resource != null && removal != null && resource.generation() <= removal.generation();
    }

    /** The counters for a new object. That of a custom resource has the resource's uid, and goes on from its last life. */
    public Counters countersFor(@Nullable ResourceRef resource) {
        Receipt.Departed removal = resource == null ? null : removal(resource.uid());
        return removal == null ? Counters.ZERO : removal.counters();
    }

    /** Publishes the object's status document, or with null its removal. Its owner, if it has one, hears of it. */
    public void publishStatus(Topic topic, @Nullable Status status) {
        statusChanged = true;
        lastStatus = status == null ? lastStatus : status;
        publish(topic, status);
    }

    /** Publishes under the object's key. */
    public void publish(Topic topic, @Nullable TopicRecord value) {
        publish(new Output(topic, key.toString(), value));
    }

    public void publish(Output output) {
        outputs.add(output);
    }

    public void send(Message message) {
        messages.add(message);
    }

    /** Sends a value's JSON to another object. */
    public void send(ObjectKey to, Object body) {
        send(new Message.Notice(to, key, RecordJson.mapper().valueToTree(body)));
    }

    public void count(String metric, long amount) {
        counts.merge(metric, amount, Long::sum);
    }

    /** Names the object's status before this decision, as {@link Decision#previousStatus()}. */
    public void previousStatus(@Nullable Status status) {
        previousStatus = status;
    }

    /** The last document that was published, also where the object was then removed. */
    @Nullable
    Status lastStatus() {
        return lastStatus;
    }

    boolean statusChanged() {
        return statusChanged;
    }

    @Nullable
    Receipt receipt(String id) {
        Receipt receipt = read(Store.RECEIPTS, key + "/" + id, Receipt.class);
        return receipt != null && now.isBefore(receipt.expiresAt()) ? receipt : null;
    }

    void keep(String id, Receipt receipt) {
        write(Store.RECEIPTS, key + "/" + id, receipt);
        setTimer(receipt.expiresAt(), key + "/" + id);
    }

    void setTimer(Instant due, String target) {
        timers.add(new Decision.Wakeup(due, target));
    }

    Decision decision() {
        return new Decision(
                writes, timers, cancelledTimers, outputs, messages, counts, statusChanged ? previousStatus : null);
    }
}
