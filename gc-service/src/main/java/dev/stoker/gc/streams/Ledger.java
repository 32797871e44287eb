package dev.stoker.gc.streams;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.RecordJson;
import dev.stoker.gc.lifecycle.Application;
import dev.stoker.gc.lifecycle.Decision;
import dev.stoker.gc.lifecycle.Memory;
import dev.stoker.gc.lifecycle.Receipt;
import dev.stoker.gc.lifecycle.UnknownPods;
import dev.stoker.spec.ApplicationSpec;
import java.io.IOException;
import java.time.Instant;
import java.util.Objects;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One partition's state stores. The spec has a store of its own, so that a report neither reads nor rewrites it.
 *
 * <p>Applications and specs are keyed {@code namespace/name}, and receipts {@code namespace/name/id}. A timer's target
 * is one of these keys. The unknown pods under a name are beside its receipts, with no timer: a new store would have
 * no changelog while a replica of an earlier release leads the group.
 */
final class Ledger {
    static final String APPLICATIONS = "applications";
    static final String SPECS = "specs";
    static final String RECEIPTS = "receipts";

    private static final String UNKNOWN_PODS = "/unknown-drivers";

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
        return new Page(key.toString());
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

        void save(Decision decision) {
            UnknownPods unknown = decision.unknownPods();
            if (unknown != null) {
                receipts.put(key + UNKNOWN_PODS, unknown.entries().isEmpty() ? null : RecordJson.write(unknown));
            }
            decision.receipts().forEach((id, receipt) -> {
                receipts.put(key + "/" + id, RecordJson.write(receipt));
                timers.set(receipt.expiresAt(), key + "/" + id);
            });
            if (decision.spec() != null) {
                specs.put(key, StoredSpec.write(decision.spec(), Objects.requireNonNull(decision.statedSpec())));
            }
            Application after = decision.application();
            Instant oldTimer = before == null ? null : before.wakeAt();
            if (after == null && before != null) {
                applications.put(key, null);
                specs.put(key, null);
                if (oldTimer != null) {
                    timers.cancel(oldTimer, key);
                }
            } else if (after != null && !after.equals(before)) {
                applications.put(key, RecordJson.write(after));
                if (after.wakeAt() != null && !after.wakeAt().equals(oldTimer)) {
                    timers.set(after.wakeAt(), key);
                }
            }
        }
    }
}
