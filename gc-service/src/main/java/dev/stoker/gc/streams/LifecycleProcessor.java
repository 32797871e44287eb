package dev.stoker.gc.streams;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Topic;
import dev.stoker.gc.intake.Arrival;
import dev.stoker.gc.intake.Origin;
import dev.stoker.gc.intake.ReportIntake;
import dev.stoker.gc.intake.RequestIntake;
import dev.stoker.gc.lifecycle.Decision;
import dev.stoker.gc.lifecycle.Input;
import dev.stoker.gc.lifecycle.Lifecycle;
import dev.stoker.gc.lifecycle.Output;
import dev.stoker.service.LogContext;
import dev.stoker.spec.Fault;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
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
 * Feeds one partition's records and timers to the {@link Lifecycle}, and stores and forwards what it decides. Streams
 * commits all of that with the input's offset or none of it.
 */
final class LifecycleProcessor implements Processor<String, byte[], String, byte[]> {
    private static final Logger LOG = Logger.getLogger(LifecycleProcessor.class);
    private static final String SERVICE = "stoker-gc";
    private static final Duration RETRY_TIMER = Duration.ofMinutes(1);

    private final Wiring wiring;
    private final CommitPace pace;
    private ProcessorContext<String, byte[]> context;
    private Lifecycle lifecycle;
    private Timers timers;
    private Ledger ledger;
    private Outlet outlet;
    private Recovery recovery;
    private Map<String, ReplayGuard> guards;

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    LifecycleProcessor(Wiring wiring, CommitPace pace) {
        this.pace = pace;
        this.wiring = wiring;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        // The state has just been restored. From a changelog that was made anew, it would be empty and look whole.
        wiring.topics().confirm();
        this.context = context;
        lifecycle = new Lifecycle(wiring.settings(), now());
        timers = new Timers(context, wiring.clock(), this::fire);
        ledger = new Ledger(context, timers);
        outlet = new Outlet(context, wiring);
        recovery = new Recovery(context, wiring, ledger, outlet);
        guards = Stream.of(Topic.SUBMIT, Topic.REKEYED)
                .collect(Collectors.toMap(
                        wiring::name,
                        topic -> new ReplayGuard(topic, context.taskId().partition(), wiring.topics(), ledger)));
    }

    @Override
    public void process(Record<String, byte[]> record) {
        if (record.value() == null) {
            return;
        }
        if (pace.commitsAtOnce(record.timestamp())) {
            context.commit();
        }
        RecordMetadata place = context.recordMetadata().orElseThrow();
        ReplayGuard guard = guards.get(place.topic());
        if (guard != null && !guard.admit(place.offset())) {
            return;
        }
        recovery.onInput();
        Origin origin = new Origin(place.topic(), place.partition(), place.offset(), ArrivalTime.writtenAt(record));
        Arrival arrival = read(record.value(), origin);
        if (arrival instanceof Arrival.Understood understood) {
            try {
                take(understood, record, origin);
            } catch (TooLargeException e) {
                refuse(understood.input(), record, origin, "gc cannot take it: " + e.getMessage() + ".");
            }
        } else if (arrival instanceof Arrival.Refused refused) {
            RequestAnswered answer = refused.answer();
            if (answer != null) {
                String key = answer.name() == null ? answer.requestId() : answer.namespace() + "/" + answer.name();
                outlet.publishOrDrop(new Output(Topic.EVENTS, key, answer));
            }
            if (refused.deadLetter() != null) {
                bury(record, origin, refused.deadLetter());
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
    }

    private void take(Arrival.Understood understood, Record<String, byte[]> record, Origin origin) {
        ApplicationKey key = understood.input().key();
        if (wiring.home(key) == origin.partition()) {
            if (!decide(understood.input(), now())) {
                bury(record, origin, "gc failed to decide on it; its log has the cause");
            }
        } else if (origin.topic().equals(wiring.name(Topic.REKEYED))) {
            // Moving it again could go round for ever.
            bury(record, origin, "it is not in its key's partition: was the number of partitions changed?");
        } else {
            outlet.publish(outlet.measure(List.of(new Output(Topic.REKEYED, key.toString(), understood.record()))));
        }
    }

    private void refuse(Input input, Record<String, byte[]> record, Origin origin, String why) {
        if (input instanceof Input.Requested request) {
            ApplicationKey key = input.key();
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
            outlet.publishOrDrop(new Output(Topic.EVENTS, key.toString(), answer));
        }
        bury(record, origin, why);
    }

    private Arrival read(byte[] value, Origin origin) {
        try {
            if (origin.topic().equals(wiring.name(Topic.SUBMIT))) {
                return wiring.requests().read(value, origin, now());
            }
            boolean request = origin.topic().equals(wiring.name(Topic.REKEYED)) && RequestIntake.isRequest(value);
            return request ? wiring.requests().read(value, origin, now()) : ReportIntake.read(value);
        } catch (RuntimeException bug) {
            LOG.errorf(bug, "Could not read the record at %s", origin);
            return new Arrival.Refused(null, "gc failed to read it; its log has the cause");
        }
    }

    /** A fault in the rules would recur on every retry and stop the partition, so it costs one input instead. */
    private boolean decide(Input input, Instant now) {
        Ledger.Page page = ledger.open(input.key());
        Decision decision;
        try {
            decision = lifecycle.decide(page, input, now);
        } catch (KafkaException storeFailure) {
            throw storeFailure;
        } catch (RuntimeException bug) {
            LogContext.with(input.key(), () -> LOG.error("Could not decide", bug));
            return false;
        }
        List<Outlet.Measured> outputs = outlet.measure(decision.outputs());
        page.save(decision, wiring.topics().maxStoredBytes());
        outlet.publish(outputs);
        decision.outputs().forEach(LifecycleProcessor::log);
        wiring.metrics().decided(input, decision);
        return true;
    }

    private void fire(Instant due, String target) {
        // If the clock was just set back, the rules would find nothing due, and the timer would be lost.
        Instant now = Collections.max(List.of(due, now()));
        Optional<ApplicationKey> application = ApplicationKey.parse(target);
        if (application.isEmpty()) {
            ledger.expireReceipt(target, now);
        } else if (!tick(application.get(), now)) {
            timers.set(now.plus(RETRY_TIMER), target);
        }
    }

    private boolean tick(ApplicationKey key, Instant now) {
        try {
            return decide(new Input.Tick(key), now);
        } catch (TooLargeException e) {
            LogContext.with(key, () -> LOG.warnf("%s cannot go on: %s", key, e.getMessage()));
            return false;
        }
    }

    private void bury(Record<String, byte[]> record, Origin origin, String reason) {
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
        outlet.publishOrDrop(new Output(Topic.DEAD_LETTERS, origin.toString(), letter));
        wiring.metrics().deadLetter();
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

    private Instant now() {
        return wiring.clock().instant();
    }
}
