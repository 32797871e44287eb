package dev.stoker.gc.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.engine.Decision;
import dev.stoker.engine.Engine;
import dev.stoker.engine.InMemoryStores;
import dev.stoker.engine.Input;
import dev.stoker.engine.Message;
import dev.stoker.engine.Output;
import dev.stoker.engine.Store;
import dev.stoker.engine.intake.Intake;
import dev.stoker.engine.intake.Origin;
import dev.stoker.engine.intake.Parsed;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Workload;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A whole gc of three partitions, with the real intake, and a cluster that obeys its orders. Messages and reports stay in
 * flight until they are delivered, in order within each partition as in Kafka.
 */
final class Simulation {
    static final String NAMESPACE = "default";

    /** The drivers that are ordered and have not ended, by application. */
    final Map<String, RunDriver> drivers = new TreeMap<>();

    final List<Output> outputs = new ArrayList<>();
    Instant now = World.START;

    /** Whether each step is followed by all that it causes. */
    boolean prompt = true;

    /** Whether a driver goes as soon as it is to. */
    boolean removesAtOnce = true;

    Consumer<Decision> onDecision = decision -> {};

    private final List<Partition> partitions =
            Stream.generate(Partition::new).limit(3).toList();
    private final Map<String, Status> statuses = new TreeMap<>();
    private final Map<String, RemoveDriver> removals = new TreeMap<>();
    private final Map<String, RequestAnswered> answers = new HashMap<>();
    private final Set<AttemptId> ordered = new HashSet<>();
    private final Engine engine;
    private long serial;

    private static final class Partition {
        final InMemoryStores stores = new InMemoryStores();
        final Deque<byte[]> messages = new ArrayDeque<>();
        final NavigableSet<Decision.Wakeup> timers =
                new TreeSet<>(Comparator.comparing(Decision.Wakeup::due).thenComparing(Decision.Wakeup::target));
        final Deque<DriverReport> reports = new ArrayDeque<>();
    }

    Simulation(LifecycleSettings settings) {
        engine = ApplicationController.engine(settings, ReaderSettings.DEFAULT, () -> "uid-" + ++serial, now);
    }

    Simulation() {
        this(new LifecycleSettings(Duration.ZERO, 10, null, null));
    }

    static ObjectKey key(String kind, String name) {
        return new ObjectKey(kind, NAMESPACE, name);
    }

    RequestAnswered apply(String manifest) {
        return apply(TextNode.valueOf(manifest), null);
    }

    RequestAnswered apply(JsonNode manifest, ResourceRef resource) {
        return ask(
                new SubmitRequested("r" + ++serial, Mode.APPLY, null, manifest, NAMESPACE, Map.of(), "ada", resource));
    }

    RequestAnswered act(String kind, String name, String action, Map<String, String> parameters) {
        return ask(new ActionRequested("r" + ++serial, kind, NAMESPACE, name, action, "ada", null, parameters));
    }

    RequestAnswered act(String application, String action) {
        return act(ObjectKey.APPLICATIONS, application, action, null);
    }

    void end(String application, Reason reason) {
        AttemptId id = drivers.remove(application).id();
        report(new Sight(id, now, ++serial).running().ended(reason).observed());
        step();
    }

    /** Lets the drivers go that were waiting to. */
    void finishRemovals() {
        List.copyOf(removals.values()).forEach(this::remove);
        step();
    }

    /** Each timer fires when it is due. */
    void pass(Duration time) {
        Instant end = now.plus(time);
        while (true) {
            Optional<Instant> next = partitions.stream()
                    .filter(partition -> !partition.timers.isEmpty())
                    .map(partition -> partition.timers.first().due())
                    .min(Comparator.naturalOrder())
                    .filter(due -> !due.isAfter(end));
            if (next.isEmpty()) {
                break;
            }
            now = Collections.max(List.of(now, next.get()));
            partitions.forEach(this::fireTimers);
            step();
        }
        now = end;
    }

    /** The timers fire when it is over. */
    void outage(Duration time) {
        now = now.plus(time);
        pass(Duration.ZERO);
    }

    /** Delivers one message or report, if that partition has one. */
    void deliver(Random random) {
        int number = random.nextInt(partitions.size());
        Partition partition = partitions.get(number);
        if (!partition.reports.isEmpty() && random.nextBoolean()) {
            take(RecordJson.write(partition.reports.poll()), number);
        } else if (!partition.messages.isEmpty()) {
            take(partition.messages.poll(), number);
        }
    }

    void deliverAll() {
        for (boolean any = true; any; ) {
            any = false;
            for (int number = 0; number < partitions.size(); number++) {
                Partition partition = partitions.get(number);
                while (!partition.messages.isEmpty() || !partition.reports.isEmpty()) {
                    take(
                            partition.messages.isEmpty()
                                    ? RecordJson.write(partition.reports.poll())
                                    : partition.messages.poll(),
                            number);
                    any = true;
                }
            }
        }
    }

    /** The rekeyed topic is lost with all that was in flight, and gc recovers. */
    void loseMessages() {
        partitions.forEach(partition -> partition.messages.clear());
        for (Partition partition : partitions) {
            for (String key : partition.stores.keys(Store.OBJECTS, "", "", Integer.MAX_VALUE)) {
                commit(
                        partition,
                        engine.recover(
                                partition.stores,
                                ObjectKey.parse(key).orElseThrow(),
                                Set.of(Topic.REKEYED),
                                false,
                                now));
            }
        }
        step();
    }

    void loseReceipts() {
        for (Partition partition : partitions) {
            erase(partition, "", Store.RECEIPTS);
        }
    }

    /** Saves one object, and returns what sets it back to that moment, as a restore can. */
    Runnable save(ObjectKey key) {
        Partition partition = home(key);
        Map<Decision.Entry, byte[]> saved = new HashMap<>();
        partition.stores.entries().stream()
                .filter(entry -> entry.key().startsWith(key.toString()))
                .forEach(entry -> saved.put(entry, partition.stores.get(entry.store(), entry.key())));
        return () -> {
            erase(partition, key.toString(), Store.values());
            partition.stores.write(saved);
        };
    }

    ApplicationStatus application(String name) {
        return (ApplicationStatus)
                statuses.get(key(ObjectKey.APPLICATIONS, name).toString());
    }

    List<ApplicationStatus> applications() {
        return statuses.values().stream()
                .filter(ApplicationStatus.class::isInstance)
                .map(ApplicationStatus.class::cast)
                .toList();
    }

    QueueStatus queue(String name) {
        ObjectStatus status =
                (ObjectStatus) statuses.get(key(QueueStatus.KIND, name).toString());
        return status == null ? null : QueueStatus.of(status);
    }

    ScheduleStatus schedule(String name) {
        ObjectStatus status =
                (ObjectStatus) statuses.get(key(ScheduleStatus.KIND, name).toString());
        return status == null ? null : ScheduleStatus.of(status);
    }

    Workload workload(String application) {
        return drivers.get(application).workload();
    }

    <T> List<T> all(Class<T> type) {
        return outputs.stream()
                .map(Output::value)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    /** The names of the applications that were created, in order. */
    List<String> created() {
        return all(ApplicationEvent.class).stream()
                .filter(event -> event.reason().equals("Submitted"))
                .map(ApplicationEvent::name)
                .toList();
    }

    /** All that is stored but receipts, which expire by themselves. */
    List<String> stored() {
        return partitions.stream()
                .flatMap(partition -> partition.stores.entries().stream())
                .map(Decision.Entry::key)
                .filter(key -> !key.contains("/request/") && !key.contains("/object/"))
                .toList();
    }

    private RequestAnswered ask(Request request) {
        // No two requests arrive in the same nanosecond.
        now = now.plusNanos(1000);
        Parsed parsed = Intake.read(engine, Topic.SUBMIT, RecordJson.write(request), new Origin("", 0, 0, 0), now);
        if (parsed instanceof Parsed.Refused refused) {
            return refused.answer();
        }
        decide(((Parsed.Accepted) parsed).input());
        step();
        return answers.get(request.requestId());
    }

    private void step() {
        if (prompt) {
            deliverAll();
        }
    }

    private void take(byte[] record, int number) {
        Input input =
                ((Parsed.Accepted) Intake.read(engine, Topic.REKEYED, record, new Origin("", 0, 0, 0), now)).input();
        if (input instanceof Message.Announcement announcement) {
            Partition partition = partitions.get(number);
            commit(partition, engine.decide(partition.stores, announcement.reaching(number, partitions.size()), now));
        } else {
            decide(input);
        }
    }

    private void fireTimers(Partition partition) {
        while (!partition.timers.isEmpty() && !partition.timers.first().due().isAfter(now)) {
            ObjectKey.parse(partition.timers.pollFirst().target()).ifPresent(key -> decide(new Input.Tick(key)));
        }
    }

    private void decide(Input input) {
        Partition partition = home(input.key());
        commit(partition, engine.decide(partition.stores, input, now));
    }

    private void commit(Partition partition, Decision decision) {
        partition.stores.write(decision.writes());
        decision.cancelledTimers().forEach(partition.timers::remove);
        partition.timers.addAll(decision.timers());
        for (Message message : decision.messages()) {
            (message instanceof Message.Announcement ? partitions : List.of(home(message.key())))
                    .forEach(target -> target.messages.add(RecordJson.write(message)));
        }
        decision.outputs().forEach(this::publish);
        onDecision.accept(decision);
    }

    private void publish(Output output) {
        outputs.add(output);
        if (Set.of(Topic.STATUS, Topic.QUEUES, Topic.SCHEDULES).contains(output.topic())) {
            statuses.compute(output.key(), (key, old) -> (Status) output.value());
        } else if (output.value() instanceof RequestAnswered answer) {
            answers.put(answer.requestId(), answer);
        } else if (output.value() instanceof RunDriver order && ordered.add(order.id())) {
            assertThat(drivers.put(order.id().name(), order))
                    .as("a second driver")
                    .isNull();
            report(new Sight(order.id(), now, ++serial).created());
            report(new Sight(order.id(), now, ++serial).running().observed());
        } else if (output.value() instanceof RemoveDriver order) {
            removals.put(order.id().name(), order);
            if (removesAtOnce) {
                remove(order);
            }
        }
    }

    private void remove(RemoveDriver order) {
        removals.remove(order.id().name());
        drivers.computeIfPresent(
                order.id().name(), (name, driver) -> driver.id().equals(order.id()) ? null : driver);
        report(new DriverRemoved(order.id(), now));
    }

    private void report(DriverReport report) {
        home(ObjectKey.of(report.id().key())).reports.add(report);
    }

    private Partition home(ObjectKey key) {
        return partitions.get(Math.floorMod(key.toString().hashCode() >> 2, partitions.size()));
    }

    private static void erase(Partition partition, String prefix, Store... stores) {
        Map<Decision.Entry, byte[]> deletions = new HashMap<>();
        for (Store store : stores) {
            partition
                    .stores
                    .keys(store, prefix, "", Integer.MAX_VALUE)
                    .forEach(key -> deletions.put(new Decision.Entry(store, key), null));
        }
        partition.stores.write(deletions);
    }
}
