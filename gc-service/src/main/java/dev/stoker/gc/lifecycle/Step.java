package dev.stoker.gc.lifecycle;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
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

    private final Memory memory;
    private final @Nullable Application before;
    private final List<Output> outputs = new ArrayList<>();
    private final Map<String, Receipt> receipts = new HashMap<>();
    private @Nullable ApplicationSpec spec;
    private boolean specChanged;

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
        specChanged = true;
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
                after, specChanged && after != null ? spec : null, Map.copyOf(receipts), List.copyOf(outputs));
    }

    private void publishOrder(@Nullable Run was, @Nullable Run run) {
        if (run == null) {
            return;
        }
        if (was != null && was.id().equals(run.id()) && was.order() == run.order()) {
            if (!was.running() && run.running() && spec().workload().wantsPlainUiService()) {
                publish(Topic.DRIVERS, new RunDriver(run.id(), spec().workload(), true));
            }
            return;
        }
        publish(
                Topic.DRIVERS,
                switch (run.order()) {
                    case RUN -> new RunDriver(run.id(), spec().workload());
                    case KEEP -> new KeepDriver(run.id(), run.podName(), false);
                    case KEEP_WITHOUT_EXECUTORS -> new KeepDriver(run.id(), run.podName(), true);
                    case REMOVE -> new RemoveDriver(run.id(), run.podName(), false);
                    case FORCE -> new RemoveDriver(run.id(), run.podName(), true);
                    case REMOVED -> null;
                });
    }
}
