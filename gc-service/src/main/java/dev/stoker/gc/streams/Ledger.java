package dev.stoker.gc.streams;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.Application;
import dev.stoker.gc.lifecycle.Decision;
import dev.stoker.gc.lifecycle.Memory;
import dev.stoker.gc.lifecycle.Receipt;
import dev.stoker.gc.lifecycle.UnknownPods;
import dev.stoker.spec.ApplicationSpec;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One partition's state stores. The spec has a store of its own, so that a report neither reads nor rewrites it.
 *
 * <p>Applications and specs are keyed {@code namespace/name}, and receipts {@code namespace/name/id}. A timer's target
 * is one of these keys. The unknown pods under a name are beside its receipts, with no timer: a new store would have
 * no changelog while a replica of an earlier release leads the group. So are the {@link ReplayGuard}'s marks, under
 * keys that begin with a slash.
 */
final class Ledger {
    static final String APPLICATIONS = "applications";
    static final String SPECS = "specs";
    static final String RECEIPTS = "receipts";

    private static final String UNKNOWN_PODS = "/unknown-drivers";
    private static final String MARK = "/read/";

    private final KeyValueStore<String, byte[]> applications;
    private final KeyValueStore<String, byte[]> specs;
    private final KeyValueStore<String, byte[]> receipts;
    private final Timers timers;

    Ledger(ProcessingContext context, Timers timers) {
        this.applications = context.getStateStore(APPLICATIONS);
        this.specs = context.getStateStore(SPECS);
        this.receipts = context.getStateStore(RECEIPTS);
        this.timers = timers;
    }

    Page open(ApplicationKey key) {
        return open(key.toString());
    }

    Page open(String key) {
        return new Page(key);
    }

    ReplayGuard.@Nullable Mark mark(Topic topic) {
        return read(receipts.get(topic.named(MARK)), ReplayGuard.Mark.class);
    }

    void mark(Topic topic, ReplayGuard.Mark mark) {
        receipts.put(topic.named(MARK), RecordJson.write(mark));
    }

    List<String> applicationsAfter(String key, int limit) {
        return keysAfter(applications, key, limit);
    }

    List<String> receiptsAfter(String key, int limit) {
        return keysAfter(receipts, key, limit);
    }

    void setReceiptTimer(String key) {
        Receipt receipt = key.startsWith("/") || isUnknownPods(key) ? null : read(receipts.get(key), Receipt.class);
        if (receipt != null) {
            timers.set(receipt.expiresAt(), key);
        }
    }

    /** A request's id may end the same way. */
    private static boolean isUnknownPods(String key) {
        return key.matches("[^/]+/[^/]+" + UNKNOWN_PODS);
    }

    private static List<String> keysAfter(KeyValueStore<String, byte[]> store, String key, int limit) {
        List<String> keys = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> entries = store.range(key + Character.MIN_VALUE, null)) {
            while (entries.hasNext() && keys.size() < limit) {
                keys.add(entries.next().key);
            }
        }
        return keys;
    }

    /** The receipt may have been renewed since the timer was set. */
    void expireReceipt(String key, Instant now) {
        Receipt receipt = read(receipts.get(key), Receipt.class);
        if (receipt != null && !now.isBefore(receipt.expiresAt())) {
            receipts.put(key, null);
        }
    }

    private static <T> @Nullable T read(byte @Nullable [] json, Class<T> type) {
        try {
            return json == null ? null : RecordJson.mapper().readValue(json, type);
        } catch (IOException e) {
            // Not the cause: Jackson's message may quote a secret value.
            throw new IllegalStateException("A stored " + type.getSimpleName() + " cannot be read: "
                    + e.getClass().getSimpleName());
        }
    }

    private static byte[] measured(byte[] json, int maxBytes) {
        TooLargeException.check(json, maxBytes, "gc's changelogs");
        return json;
    }

    /** What is stored under one name, for the time of one decision. */
    final class Page implements Memory {
        private final String key;
        private @Nullable Application before;

        private Page(String key) {
            this.key = key;
        }

        @Override
        public @Nullable Application application() {
            if (before == null) {
                before = read(applications.get(key), Application.class);
            }
            return before;
        }

        @Override
        public ApplicationSpec spec() {
            return StoredSpec.read(Objects.requireNonNull(specs.get(key), key));
        }

        @Override
        public @Nullable Receipt receipt(String id) {
            return read(receipts.get(key + "/" + id), Receipt.class);
        }

        @Override
        public UnknownPods unknownPods() {
            return Objects.requireNonNullElse(
                    read(receipts.get(key + UNKNOWN_PODS), UnknownPods.class), UnknownPods.NONE);
        }

        void setTimer() {
            Application app = application();
            if (app != null && app.wakeAt() != null) {
                timers.set(app.wakeAt(), key);
            }
        }

        /** Throws a {@link TooLargeException} before it has changed anything. */
        void save(Decision decision, int maxBytes) {
            Application after = decision.application();
            byte[] newSpec = decision.spec() == null
                    ? null
                    : measured(
                            StoredSpec.write(decision.spec(), Objects.requireNonNull(decision.statedSpec())), maxBytes);
            byte[] newState =
                    after == null || after.equals(before) ? null : measured(RecordJson.write(after), maxBytes);
            UnknownPods unknown = decision.unknownPods();
            if (unknown != null) {
                receipts.put(key + UNKNOWN_PODS, unknown.entries().isEmpty() ? null : RecordJson.write(unknown));
            }
            decision.receipts().forEach((id, receipt) -> {
                receipts.put(key + "/" + id, RecordJson.write(receipt));
                timers.set(receipt.expiresAt(), key + "/" + id);
            });
            if (newSpec != null) {
                specs.put(key, newSpec);
            }
            Instant oldTimer = before == null ? null : before.wakeAt();
            if (after == null && before != null) {
                applications.put(key, null);
                specs.put(key, null);
                if (oldTimer != null) {
                    timers.cancel(oldTimer, key);
                }
            } else if (after != null && newState != null) {
                applications.put(key, newState);
                if (after.wakeAt() != null && !after.wakeAt().equals(oldTimer)) {
                    timers.set(after.wakeAt(), key);
                }
            }
        }
    }
}
