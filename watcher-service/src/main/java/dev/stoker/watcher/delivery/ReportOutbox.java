package dev.stoker.watcher.delivery;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Topic;
import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.watcher.tracking.EventLoop;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Holds each report until Kafka has acknowledged it or a later one on the same subject has replaced it. However long
 * Kafka is away, it thus holds one report for each driver and one for each attempt's executors. All calls come on the
 * {@link EventLoop}.
 */
public final class ReportOutbox {
    private static final Logger LOG = Logger.getLogger(ReportOutbox.class);
    static final int MAX_IN_FLIGHT = 500;
    static final Duration RETRY = Duration.ofSeconds(1);

    private final EventLoop loop;
    private final Publisher publisher;
    private final BooleanSupplier leader;
    private final Map<Object, DriverReport> queued = new LinkedHashMap<>();

    /** The latest report of each subject, from when it is added until it is acknowledged. */
    private final Map<Object, DriverReport> unacknowledged = new HashMap<>();

    private final JitteredBackoff backoff = JitteredBackoff.fixed(RETRY);
    private int inFlight;
    private boolean pausing;
    private boolean failing;

    /** Nothing is sent while {@code leader} says no, as it does at once in a process that was frozen. */
    public ReportOutbox(EventLoop loop, Publisher publisher, BooleanSupplier leader) {
        this.loop = loop;
        this.publisher = publisher;
        this.leader = leader;
    }

    public void add(DriverReport report) {
        Object subject = subject(report);
        queued.put(subject, report);
        unacknowledged.put(subject, report);
        send();
    }

    /** Drops what is unsent, which the next leader reports from its own, later knowledge. */
    public void clear() {
        queued.clear();
        unacknowledged.clear();
    }

    public int size() {
        return unacknowledged.size();
    }

    private void send() {
        while (!pausing && inFlight < MAX_IN_FLIGHT && !queued.isEmpty()) {
            if (!leader.getAsBoolean()) {
                pause();
                return;
            }
            DriverReport report = queued.values().iterator().next();
            queued.remove(subject(report));
            inFlight++;
            var unused = publisher
                    .publish(Topic.DRIVER_STATUS, report.id().key().toString(), report)
                    .whenCompleteAsync((done, failure) -> onAnswer(report, failure), loop);
        }
    }

    private void onAnswer(DriverReport report, @Nullable Throwable failure) {
        Object subject = subject(report);
        inFlight--;
        if (failure == null) {
            unacknowledged.remove(subject, report);
        } else {
            if (!failing) {
                LOG.warnf("Reports wait for Kafka: %s", failure.getMessage());
            }
            if (report.equals(unacknowledged.get(subject))) {
                queued.put(subject, report);
            }
            pause();
        }
        failing = failure != null;
        send();
    }

    private void pause() {
        if (!pausing) {
            pausing = true;
            loop.after(backoff.next(), () -> {
                pausing = false;
                send();
            });
        }
    }

    private static Object subject(DriverReport report) {
        if (report instanceof DriverObserved observed) {
            return observed.podUid();
        }
        return report instanceof DriverGone gone ? gone.podUid() : report.id();
    }
}
