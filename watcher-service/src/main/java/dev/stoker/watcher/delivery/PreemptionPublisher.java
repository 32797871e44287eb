package dev.stoker.watcher.delivery;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Preemption;
import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.service.Daemons;
import dev.stoker.service.LogContext;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Writes exactly one preemption for each pod, on a thread of its own, however many watchers hand it in.
 *
 * <p>It shuts out every other writer, reads which pods the topic has, and writes the others. After any failure it
 * starts over from there. So neither a lost acknowledgement nor a leader that thaws with a write in hand makes a
 * second event, and the Lease plays no part in that.
 */
public final class PreemptionPublisher implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(PreemptionPublisher.class);
    private static final int MAX_BATCH = 1000;

    /** Just under the topic's retention. An evicted pod may be kept for longer, and must not seem new then. */
    static final Duration HORIZON = Duration.ofDays(6);

    private final PreemptionTopic topic;
    private final Clock clock;
    private final JitteredBackoff backoff;
    private final BlockingQueue<Preemption> queue = new LinkedBlockingQueue<>();
    private final AtomicInteger unwritten = new AtomicInteger();
    private final Map<String, Instant> written = new ConcurrentHashMap<>();
    private final Thread thread = Daemons.thread("preemptions", this::run);
    private PreemptionTopic.@Nullable Writer writer;
    private volatile boolean closed;

    public PreemptionPublisher(PreemptionTopic topic, Clock clock, Duration retry) {
        this.topic = topic;
        this.clock = clock;
        this.backoff = JitteredBackoff.fixed(retry);
    }

    public void start() {
        thread.start();
    }

    public void add(Preemption preemption) {
        unwritten.incrementAndGet();
        queue.add(preemption);
    }

    /** How many are not yet known to be on the topic. */
    public int size() {
        return unwritten.get();
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }

    private void run() throws InterruptedException {
        while (!closed) {
            List<Preemption> batch = new ArrayList<>(List.of(queue.take()));
            queue.drainTo(batch, MAX_BATCH);
            for (int tries = 0; !tryToWrite(batch, tries); tries++) {
                backoff.sleep();
            }
            unwritten.addAndGet(-batch.size());
        }
    }

    private boolean tryToWrite(List<Preemption> batch, int tries) {
        try {
            if (writer == null && !unpublished(batch).isEmpty()) {
                writer = topic.open(this::note);
            }
            List<Preemption> unpublished = unpublished(batch);
            if (writer != null && !unpublished.isEmpty()) {
                writer.write(unpublished);
                unpublished.forEach(this::note);
                unpublished.forEach(PreemptionPublisher::log);
            }
            return true;
        } catch (RuntimeException e) {
            // One failure is usual: another watcher has written since this one did.
            if (tries == 1 && !closed) {
                LOG.warnf("Preemption events wait for Kafka: %s", e.getMessage());
            }
            if (writer != null && !closed) {
                writer.close();
            }
            writer = null;
            return false;
        }
    }

    private List<Preemption> unpublished(List<Preemption> batch) {
        Instant horizon = clock.instant().minus(HORIZON);
        written.values().removeIf(at -> at.isBefore(horizon));
        Map<String, Preemption> byPod = new LinkedHashMap<>();
        batch.stream()
                .filter(event -> !event.at().isBefore(horizon) && !written.containsKey(event.podUid()))
                .forEach(event -> byPod.putIfAbsent(event.podUid(), event));
        return List.copyOf(byPod.values());
    }

    private void note(Preemption event) {
        written.put(event.podUid(), event.at());
    }

    private static void log(Preemption event) {
        LogContext.with(
                new ApplicationKey(event.namespace(), event.name()),
                () -> LOG.infof("%s: the %s %s (%s)", event.reason(), event.role(), event.pod(), event.cause()));
    }
}
