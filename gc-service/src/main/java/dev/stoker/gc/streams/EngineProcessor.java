package dev.stoker.gc.streams;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Engine;
import dev.stoker.engine.Input;
import dev.stoker.engine.Message;
import dev.stoker.engine.Output;
import dev.stoker.engine.Store;
import dev.stoker.engine.intake.Intake;
import dev.stoker.engine.intake.Origin;
import dev.stoker.engine.intake.Parsed;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Topic;
import dev.stoker.gc.metrics.PartitionMetrics;
import dev.stoker.service.LogContext;
import dev.stoker.spec.Fault;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jboss.logging.Logger;

/**
 * Feeds one partition's records and timers to the {@link Engine}, and stores and forwards what it decides. Streams
 * commits all of that with the input's offset or none of it.
 */
final class EngineProcessor implements Processor<String, byte[], String, byte[]> {
    private static final Logger LOG = Logger.getLogger(EngineProcessor.class);
    private static final String SERVICE = "stoker-gc";
    private static final Duration RETRY_TIMER = Duration.ofMinutes(1);

    private final TopologyParts parts;
    private final CommitPolicy commits;
    private final Map<String, Topic> inputs;
    private ProcessorContext<String, byte[]> context;
    private Engine engine;
    private Timers timers;
    private PartitionStores stores;
    private Sinks sinks;
    private Recovery recovery;
    private Map<String, ReplayGuard> guards;
    private PartitionMetrics metrics;
    private ApplicationScan scan;

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    EngineProcessor(TopologyParts parts, CommitPolicy commits) {
        this.commits = commits;
        this.parts = parts;
        this.inputs = GcTopology.INPUTS.stream().collect(Collectors.toMap(parts::name, topic -> topic));
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        // The state has just been restored. From a changelog that was made anew, it would be empty and look whole.
        parts.topics().confirm();
        this.context = context;
        engine = parts.engines().apply(now());
        timers = new Timers(context, parts.clock(), this::fire);
        stores = new PartitionStores(context, timers);
        sinks = new Sinks(context, parts);
        recovery = new Recovery(context, parts, engine, stores, sinks);
        guards = Stream.of(Topic.SUBMIT, Topic.REKEYED, Topic.PREEMPTIONS)
                .collect(Collectors.toMap(
                        parts::name,
                        topic -> new ReplayGuard(topic, context.taskId().partition(), parts.topics(), stores)));
        metrics = parts.metrics().open(recovery.isRestored() ? now() : null);
        scan = new ApplicationScan(context.getStateStore(Store.OBJECTS.storeName()), metrics);
        parts.scans().execute(scan);
    }

    @Override
    public void process(Record<String, byte[]> record) {
        if (record.value() == null) {
            return;
        }
        if (commits.commitsAtOnce(record.timestamp())) {
            context.commit();
        }
        RecordMetadata place = context.recordMetadata().orElseThrow();
        ReplayGuard guard = guards.get(place.topic());
        if (guard != null && !guard.admit(place.offset())) {
            return;
        }
        recovery.onInput();
        Origin origin = new Origin(place.topic(), place.partition(), place.offset(), ArrivalTime.writtenAt(record));
        Parsed parsed = read(record.value(), origin);
        if (parsed instanceof Parsed.Accepted accepted) {
            try {
                take(accepted, record, origin);
            } catch (TooLargeException e) {
                refuse(accepted.input(), record, origin, "gc cannot take it: " + e.getMessage() + ".");
            }
        } else if (parsed instanceof Parsed.Refused refused) {
            RequestAnswered answer = refused.answer();
            if (answer != null) {
                String key = answer.name() == null ? answer.requestId() : answer.namespace() + "/" + answer.name();
                sinks.publishOrDrop(Topic.EVENTS, key, answer);
            }
            if (refused.deadLetter() != null) {
                deadLetter(record, origin, refused.deadLetter());
            }
        }
    }

    @Override
    public void close() {
        if (timers != null) {
            timers.stop();
        }
        if (recovery != null) {
            recovery.stop();
        }
        if (metrics != null) {
            metrics.close();
        }
        if (scan != null) {
            scan.close();
        }
    }

    private void take(Parsed.Accepted accepted, Record<String, byte[]> record, Origin origin) {
        ObjectKey key = accepted.input().key();
        Input input = accepted.input() instanceof Message.Announcement announcement
                ? announcement.reaching(origin.partition(), parts.partitions())
                : accepted.input();
        if (input instanceof Message.Announcement || parts.home(key) == origin.partition()) {
            if (!decide(input, now())) {
                deadLetter(record, origin, "gc failed to decide on it; its log has the cause");
            }
        } else if (origin.topic().equals(parts.name(Topic.REKEYED))) {
            // Moving it again could go round for ever.
            deadLetter(record, origin, "it is not in its key's partition: was the number of partitions changed?");
        } else {
            sinks.publish(List.of(sinks.measure(Topic.REKEYED, key.toString(), accepted.record())));
        }
    }

    private void refuse(Input input, Record<String, byte[]> record, Origin origin, String why) {
        if (input instanceof Input.Command request) {
            ObjectKey key = input.key();
            RequestAnswered answer = new RequestAnswered(
                    request.sender().requestId(),
                    key.namespace(),
                    key.name(),
                    now(),
                    RequestAnswered.Result.INVALID,
                    why,
                    List.of(new Fault("", why, null)),
                    List.of(),
                    null);
            sinks.publishOrDrop(Topic.EVENTS, key.toString(), answer.withWarnings(request.warnings()));
        }
        deadLetter(record, origin, why);
    }

    private Parsed read(byte[] value, Origin origin) {
        try {
            return Intake.read(engine, Objects.requireNonNull(inputs.get(origin.topic())), value, origin, now());
        } catch (RuntimeException bug) {
            LOG.errorf(bug, "Could not read the record at %s", origin);
            return new Parsed.Refused(null, "gc failed to read it; its log has the cause");
        }
    }

    /** A fault in the rules would recur on every retry and stop the partition, so it costs one input instead. */
    private boolean decide(Input input, Instant now) {
        Decision decision;
        try {
            decision = engine.decide(stores, input, now);
        } catch (KafkaException storeFailure) {
            throw storeFailure;
        } catch (RuntimeException bug) {
            logAbout(input.key(), () -> LOG.error("Could not decide", bug));
            return false;
        }
        List<Sinks.Measured> outputs = sinks.measure(decision);
        stores.save(decision, parts.topics().maxStoredBytes());
        sinks.publish(outputs);
        decision.outputs().forEach(EngineProcessor::log);
        metrics.decided(input, decision);
        return true;
    }

    private void fire(Instant due, String target) {
        // If the clock was just set back, the rules would find nothing due, and the timer would be lost.
        Instant now = Collections.max(List.of(due, now()));
        Optional<ObjectKey> object = ObjectKey.parse(target);
        if (object.isEmpty()) {
            stores.expireReceipt(target, now);
        } else if (!tick(object.get(), now)) {
            timers.set(now.plus(RETRY_TIMER), target);
        }
    }

    private boolean tick(ObjectKey key, Instant now) {
        try {
            return decide(new Input.Tick(key), now);
        } catch (TooLargeException e) {
            logAbout(key, () -> LOG.warnf("%s cannot go on: %s", key, e.getMessage()));
            return false;
        }
    }

    private void deadLetter(Record<String, byte[]> record, Origin origin, String reason) {
        LOG.warnf("Skipped the record at %s; see the dead letters", origin);
        DeadLetter letter = new DeadLetter(
                now(),
                SERVICE,
                origin.topic(),
                origin.partition(),
                origin.offset(),
                record.key(),
                record.value().length,
                reason);
        sinks.publishOrDrop(Topic.DEAD_LETTERS, origin.toString(), letter);
        metrics.deadLetter();
    }

    private static void log(Output output) {
        if (output.value() instanceof ApplicationEvent event) {
            log(event);
        } else if (output.value() instanceof UnknownDriver driver) {
            log(driver);
        }
    }

    /** Bad news and endings by default, every step at DEBUG. */
    private static void log(ApplicationEvent event) {
        Logger.Level level = event.warning() || event.state().isFinal() ? Logger.Level.INFO : Logger.Level.DEBUG;
        if (LOG.isEnabled(level)) {
            ApplicationKey key = new ApplicationKey(event.namespace(), event.name());
            LogContext.with(key, () -> LOG.logf(level, "%s, attempt %d: %s", key, event.attempt(), event.reason()));
        }
    }

    private static void log(UnknownDriver driver) {
        LogContext.with(
                driver.id().key(),
                () -> LOG.warnf(
                        "Kafka has no record of driver pod %s/%s, which %s and is left alone. Is this the right Kafka and prefix? See: stoker unknown-drivers",
                        driver.id().namespace(),
                        driver.podName(),
                        driver.reason() == null ? "has not ended" : "has ended as " + driver.reason()));
    }

    private static void logAbout(ObjectKey key, Runnable line) {
        LogContext.with(new ApplicationKey(key.namespace(), key.name()), line);
    }

    private Instant now() {
        return parts.clock().instant();
    }
}
