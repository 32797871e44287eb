package dev.stoker.gc.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.Decision;
import dev.stoker.engine.Engine;
import dev.stoker.engine.InMemoryStores;
import dev.stoker.engine.Input;
import dev.stoker.engine.Output;
import dev.stoker.engine.Sender;
import dev.stoker.engine.Store;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverInspected;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.DriverReport.SubmissionFailed;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.gc.lifecycle.context.StoredSpec;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.UnknownPods;
import dev.stoker.gc.lifecycle.requests.SpecIdentity;
import dev.stoker.gc.metrics.GcMetrics;
import dev.stoker.gc.metrics.PartitionMetrics;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/** One application's name under a controlled clock: its stores, its timer, and the topics that it writes. */
final class World {
    static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
    static final LifecycleSettings DEFAULTS = new LifecycleSettings(Duration.ofMinutes(10), 10, null, null);
    private static final ManifestReader READER = new ManifestReader(ReaderSettings.DEFAULT);

    final List<Output> outputs = new ArrayList<>();
    Instant now = START;
    ApplicationKey key = new ApplicationKey("default", "app");

    /** Whether a submitter answers inspections while time passes, and finds the pod as the watcher last did. */
    boolean inspects = true;

    BiConsumer<Input, Decision> onDecision = (input, decision) -> {};

    private final LifecycleSettings settings;
    private final InMemoryStores stores = new InMemoryStores();
    private Engine engine;
    private Application application;
    private long ids;

    World(LifecycleSettings settings) {
        this.settings = settings;
        takeOver();
    }

    World() {
        this(DEFAULTS);
    }

    static World with(String manifest) {
        World world = new World();
        world.submit(manifest);
        return world;
    }

    static Reading read(String manifest, String idempotencyKey) {
        try {
            return READER.read(manifest.getBytes(UTF_8), new ReadOptions(null, Map.of(), idempotencyKey, "seed"));
        } catch (InvalidManifestException e) {
            throw new AssertionError(e.getMessage(), e);
        }
    }

    /** Makes it a partition of that replica, which commits each decision at once. */
    World countedIn(GcMetrics replica) {
        PartitionMetrics partition = replica.open(null);
        partition.foundAll();
        onDecision = (input, decision) -> {
            partition.decided(input, decision);
            replica.committed();
        };
        return this;
    }

    /** gc starts anew, or another replica gets the partition. */
    void takeOver() {
        engine = ApplicationController.engine(settings, ReaderSettings.DEFAULT, () -> "uid", now);
    }

    /** Leaves the application and its key's receipt as a release without fingerprints stored them. */
    void forgetFingerprint() {
        ObjectNode stored = RecordJson.mapper().valueToTree(application);
        stored.withObject("/definition").remove("fingerprint");
        application = RecordJson.mapper().convertValue(stored, Application.class);
        stores.write(Map.of(new Decision.Entry(Store.OBJECTS, key.toString()), RecordJson.write(stored)));
        ApplicationSpec spec = StoredSpec.read(stores.read(Store.SPECS, key.toString(), JsonNode.class));
        for (Decision.Entry entry : stores.entries()) {
            if (entry.key().startsWith(key + "/key/")) {
                ObjectNode receipt = stores.read(Store.RECEIPTS, entry.key(), ObjectNode.class);
                stores.write(Map.of(entry, RecordJson.write(receipt.put("digest", SpecIdentity.digest(spec)))));
            }
        }
    }

    Decision feed(Input input) {
        key = new ApplicationKey(input.key().namespace(), input.key().name());
        Decision decision = engine.decide(stores, input, now);
        stores.write(decision.writes());
        application = stores.read(Store.OBJECTS, key.toString(), Application.class);
        outputs.addAll(decision.outputs());
        onDecision.accept(input, decision);
        return decision;
    }

    /** Lets time pass, firing the timer whenever it is due and at no other time. */
    World after(Duration time) {
        Instant end = now.plus(time);
        while (application != null
                && application.wakeAt() != null
                && !application.wakeAt().isAfter(end)) {
            now = Collections.max(List.of(now, application.wakeAt()));
            for (Output output : feed(new Input.Tick(ObjectKey.of(key))).outputs()) {
                if (inspects && output.value() instanceof InspectDriver order) {
                    report(asLastReported(order));
                }
            }
        }
        now = end;
        return this;
    }

    DriverInspected asLastReported(InspectDriver order) {
        Run run = application.run();
        boolean ready = run.pod().seen() != null && run.pod().seen().ready();
        int executors = run.executorStats().counts().running();
        return new DriverInspected(
                order.id(),
                now,
                order.askedAt(),
                null,
                order.podUid(),
                run.pod().startedAt(),
                ready,
                false,
                executors);
    }

    World after(long seconds) {
        return after(Duration.ofSeconds(seconds));
    }

    Sender sender(ResourceRef resource) {
        return new Sender("request-" + ++ids, "ada", resource);
    }

    RequestAnswered ask(Input request) {
        feed(request);
        return (RequestAnswered) outputs.get(outputs.size() - 1).value();
    }

    RequestAnswered submit(Mode mode, String manifest, String idempotencyKey, ResourceRef resource) {
        return ask(new ApplicationInput.Submit(sender(resource), mode, read(manifest, idempotencyKey), "uid-" + ++ids));
    }

    RequestAnswered submit(String manifest) {
        return submit(Mode.CREATE, manifest, null, null);
    }

    RequestAnswered apply(String manifest) {
        return submit(Mode.APPLY, manifest, null, null);
    }

    RequestAnswered command(ApplicationInput.Verb verb) {
        return ask(new ApplicationInput.Control(sender(null), key, verb, false));
    }

    RequestAnswered force(ApplicationInput.Verb verb) {
        return ask(new ApplicationInput.Control(sender(null), key, verb, true));
    }

    World report(DriverReport report) {
        feed(new ApplicationInput.Reported(report));
        return this;
    }

    /** The attempt that was last ordered. */
    AttemptId id() {
        List<RunDriver> runs = all(RunDriver.class);
        return runs.get(runs.size() - 1).id();
    }

    /** A report of the last attempt's pod, newer than any before it. */
    Sight sight() {
        return new Sight(id(), now, ++ids);
    }

    World created() {
        return report(sight().created());
    }

    World running() {
        return created().report(sight().running().observed());
    }

    World ends(Reason reason) {
        return report(sight().running().ended(reason).observed());
    }

    World refused() {
        return report(new SubmissionFailed(id(), now, "forbidden by policy"));
    }

    World removed() {
        assertThat(order()).isInstanceOf(RemoveDriver.class);
        return report(new DriverRemoved(id(), now));
    }

    World executors(String epoch, int running, long failed, String waiting) {
        return report(new ExecutorsObserved(
                id(), now, epoch, new ExecutorCounts(0, running, 0, failed, 0, Map.of()), waiting));
    }

    /** The last word on a compacted topic; null for a tombstone. */
    TopicRecord latest(Topic topic) {
        for (int i = outputs.size() - 1; i >= 0; i--) {
            if (outputs.get(i).topic() == topic && outputs.get(i).key().equals(key.toString())) {
                return outputs.get(i).value();
            }
        }
        return null;
    }

    ApplicationStatus status() {
        return (ApplicationStatus) latest(Topic.STATUS);
    }

    State state() {
        return status().state();
    }

    DriverOrder order() {
        return (DriverOrder) latest(Topic.DRIVERS);
    }

    <T> List<T> all(Class<T> type) {
        return outputs.stream()
                .map(Output::value)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    List<String> history() {
        return all(ApplicationEvent.class).stream()
                .map(ApplicationEvent::reason)
                .toList();
    }

    Engine engine() {
        return engine;
    }

    Application application() {
        return application;
    }

    UnknownPods unknownPods() {
        return Objects.requireNonNullElse(
                stores.read(Store.RECEIPTS, key + "/unknown-drivers", UnknownPods.class), UnknownPods.NONE);
    }
}
