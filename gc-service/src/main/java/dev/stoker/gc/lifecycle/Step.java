package dev.stoker.gc.lifecycle;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Secrets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One decision in the making: what it may read, and what it has resolved to store and publish so far. */
final class Step {
    final LifecycleSettings settings;
    final Instant listeningSince;
    final ApplicationKey key;
    final Instant now;

    /** The application under this name, if there is one. */
    @Nullable
    Draft app;

    /** Whether the input is a fresh look at the current attempt's pod. */
    boolean inspected;

    private final Memory memory;
    private final @Nullable Application before;
    private final List<Output> outputs = new ArrayList<>();
    private final Map<String, Receipt> receipts = new HashMap<>();
    private @Nullable ApplicationSpec spec;
    private @Nullable Reading adopted;
    private @Nullable UnknownPods changedUnknownPods;

    Step(LifecycleSettings settings, Instant listeningSince, Memory memory, ApplicationKey key, Instant now) {
        this.settings = settings;
        this.listeningSince = listeningSince;
        this.memory = memory;
        this.key = key;
        this.now = now;
        this.before = memory.application();
        this.app = before == null ? null : new Draft(this, before);
    }

    ApplicationSpec spec() {
        if (spec == null) {
            spec = memory.spec();
        }
        return spec;
    }

    void adopt(Reading reading, String uid) {
        spec = reading.spec();
        adopted = reading;
        publish(
                Topic.SPECS,
                new PublishedSpec(
                        key.namespace(), key.name(), uid, Secrets.redact(spec), Secrets.redact(reading.document())));
    }

    @Nullable
    Receipt receipt(String id) {
        Receipt receipt = memory.receipt(id);
        return receipt != null && now.isBefore(receipt.expiresAt()) ? receipt : null;
    }

    void keep(String id, Receipt receipt) {
        receipts.put(id, receipt);
    }

    UnknownPods unknownPods() {
        return changedUnknownPods == null ? memory.unknownPods() : changedUnknownPods;
    }

    void store(UnknownPods pods) {
        if (!pods.equals(unknownPods())) {
            changedUnknownPods = pods;
        }
    }

    void publish(Topic topic, @Nullable TopicRecord value) {
        publish(new Output(topic, key.toString(), value));
    }

    void publish(Output output) {
        outputs.add(output);
    }

    /** Lets the application progress and publishes what changed. Returns it, unless there is none or none any more. */
    @Nullable
    Application settle() {
        if (app == null) {
            return null;
        }
        Progress.advance(app);
        publishOrder(before == null ? null : before.run(), app.run);
        Inspections.withdraw(this, before == null ? null : before.run(), app.run);
        Application after = app.freeze();
        if (before == null || !StatusDocument.of(before).equals(StatusDocument.of(after))) {
            after = app.revise();
            publish(Topic.STATUS, StatusDocument.of(after));
        }
        if (app.course.deleting() && app.driverGone()) {
            app.depart("The application was removed.");
            publish(Topic.STATUS, null);
            publish(Topic.SPECS, null);
            return null;
        }
        return after;
    }

    Decision decision(@Nullable Application after) {
        return new Decision(
                after,
                adopted != null && after != null ? spec : null,
                adopted != null && after != null ? adopted.statedSpec() : null,
                Map.copyOf(receipts),
                changedUnknownPods,
                List.copyOf(outputs));
    }

    private void publishOrder(@Nullable Run was, @Nullable Run run) {
        if (run == null) {
            return;
        }
        boolean same = was != null && was.id().equals(run.id()) && was.order() == run.order();
        if (!same
                || (was != null
                        && !was.running()
                        && run.running()
                        && spec().workload().wantsPlainUiService())) {
            publish(Topic.DRIVERS, Orders.of(Objects.requireNonNull(app).freeze(), this::spec));
        }
    }
}
