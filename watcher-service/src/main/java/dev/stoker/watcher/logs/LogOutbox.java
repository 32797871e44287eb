package dev.stoker.watcher.logs;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.events.AttemptId;
import dev.stoker.events.KeptLog;
import dev.stoker.events.Topic;
import dev.stoker.kafka.Causes;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.errors.RetriableException;
import org.jboss.logging.Logger;

/**
 * Holds each compressed log until Kafka has it, so that an outage of Kafka loses none and holds up no read. What it holds
 * is bounded, and a log that does not fit is given up. Any thread may call it.
 */
public final class LogOutbox {
    private static final Logger LOG = Logger.getLogger(LogOutbox.class);

    static final int MAX_BYTES = 32 * 1024 * 1024;

    private final Publisher publisher;
    private final Executor later;
    private final Counter kept;
    private final Counter lost;
    private final Semaphore room = new Semaphore(MAX_BYTES);
    private final AtomicBoolean failing = new AtomicBoolean();

    /** The latest log of each attempt. An earlier one is not sent again, since it would take the later one's place. */
    private final Map<AttemptId, KeptLog> unsent = new ConcurrentHashMap<>();

    /** @param later runs a retry after a pause */
    public LogOutbox(Publisher publisher, Executor later, MeterRegistry meters) {
        this.publisher = publisher;
        this.later = later;
        this.kept = meters.counter("stoker.watcher.logs", "result", "kept");
        this.lost = meters.counter("stoker.watcher.logs", "result", "failed");
    }

    public int size() {
        return unsent.size();
    }

    void add(KeptLog log) {
        if (room.tryAcquire(log.gzip().length())) {
            unsent.put(log.id(), log);
            send(log);
        } else {
            giveUp(log.id(), "too many logs wait for Kafka");
        }
    }

    /** Counts a log that is not kept. Only the first of a row is logged. */
    void giveUp(AttemptId id, String why) {
        lost.increment();
        if (!failing.getAndSet(true)) {
            LOG.warnf("The log of %s could not be kept: %s. Until one is, more are only counted.", id.key(), why);
        }
    }

    private void send(KeptLog log) {
        if (!log.equals(unsent.get(log.id()))) {
            release(log);
            return;
        }
        var unused = publisher.publish(Topic.LOGS, KeptLog.keyOf(log.id()), log).whenComplete((done, failure) -> {
            if (failure == null) {
                kept.increment();
                failing.set(false);
                release(log);
            } else if (Causes.include(failure, RetriableException.class)) {
                later.execute(() -> send(log));
            } else {
                giveUp(log.id(), Causes.root(failure));
                release(log);
            }
        });
    }

    private void release(KeptLog log) {
        unsent.remove(log.id(), log);
        room.release(log.gzip().length());
    }
}
