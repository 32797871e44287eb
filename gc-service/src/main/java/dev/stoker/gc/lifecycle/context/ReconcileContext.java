package dev.stoker.gc.lifecycle.context;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Store;
import dev.stoker.engine.Transaction;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Clipping;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.gc.lifecycle.model.Text;
import dev.stoker.gc.lifecycle.model.UnknownPods;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.redaction.Scrubber;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one decision has besides the application: settings, time, and the spec and unknown pods, which it reads only if needed. */
public final class ReconcileContext {
    private static final String UNKNOWN_PODS = "/unknown-drivers";

    public final Transaction tx;
    public final LifecycleSettings settings;
    public final ApplicationKey key;
    public final Instant now;

    /** Since when inputs have been arriving at this replica. */
    public final Instant listeningSince;

    /** Whether the input is a fresh look at the current attempt's pod. */
    public boolean inspected;

    /** The queue whose announcement, or end, is the input. */
    public @Nullable ObjectKey wokenBy;

    private @Nullable ApplicationSpec spec;

    public ReconcileContext(Transaction tx, LifecycleSettings settings, Instant listeningSince) {
        this.tx = tx;
        this.settings = settings;
        this.key = new ApplicationKey(tx.key().namespace(), tx.key().name());
        this.now = tx.now();
        this.listeningSince = listeningSince;
    }

    /** Whether that time has come. If not, the application is woken then. */
    public boolean reached(Instant time) {
        return tx.reached(time);
    }

    /** The application must exist. */
    public ApplicationSpec spec() {
        if (spec == null) {
            spec = StoredSpec.read(storedSpec());
        }
        return spec;
    }

    public Map<String, String> sparkDefaults() {
        return settings.sparkDefaults().of(key.namespace());
    }

    /** Who sent the spec, and so knows its secret values. The application must exist. */
    public @Nullable String submittedBy() {
        return StoredSpec.submittedBy(storedSpec());
    }

    /** Stores and publishes a new spec. */
    public void adopt(Reading reading, String uid, @Nullable String submittedBy) {
        spec = reading.spec();
        tx.write(Store.SPECS, key.toString(), StoredSpec.of(spec, reading.statedSpec(), submittedBy));
        tx.publish(
                Topic.SPECS,
                new PublishedSpec(
                        key.namespace(),
                        key.name(),
                        uid,
                        Secrets.redact(spec),
                        Secrets.redact(reading.document()),
                        submittedBy));
    }

    public UnknownPods unknownPods() {
        return Objects.requireNonNullElse(
                tx.read(Store.RECEIPTS, key + UNKNOWN_PODS, UnknownPods.class), UnknownPods.NONE);
    }

    public void store(UnknownPods pods) {
        if (!pods.equals(unknownPods())) {
            tx.write(Store.RECEIPTS, key + UNKNOWN_PODS, pods.entries().isEmpty() ? null : pods);
        }
    }

    /** Makes a message from outside fit for the status. Secret values go before the cut, which could leave part of one. */
    public String scrub(String message) {
        return Clipping.head(scrubber().message(message), Text.MAX_MESSAGE);
    }

    public String scrubLogTail(String log) {
        return Text.tail(scrubber().logTail(log), Text.MAX_LOG_TAIL);
    }

    private JsonNode storedSpec() {
        return Objects.requireNonNull(tx.read(Store.SPECS, key.toString(), JsonNode.class));
    }

    /** The watcher has scrubbed a report already, unless it or the driver's submitter was of an earlier release. */
    private Scrubber scrubber() {
        return new Scrubber(Secrets.valuesOf(spec()));
    }
}
