package dev.stoker.submitter.launch;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.events.DriverReport;
import dev.stoker.events.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Tells gc what became of its orders, and counts it. */
public final class ReportPublisher {
    private static final int MAX_MESSAGE_LENGTH = 2000;

    private final Publisher publisher;
    private final Clock clock;
    private final MeterRegistry meters;

    public ReportPublisher(Publisher publisher, Clock clock, MeterRegistry meters) {
        this.publisher = publisher;
        this.clock = clock;
        this.meters = meters;
    }

    CompletableFuture<Void> send(Function<Instant, DriverReport> reportAt) {
        DriverReport report = reportAt.apply(now());
        meters.counter("stoker.submitter.reports", "type", report.getClass().getSimpleName())
                .increment();
        return publisher.publish(Topic.DRIVER_STATUS, report.id().key().toString(), report);
    }

    Instant now() {
        return clock.instant();
    }

    /** Kubernetes quotes what it refuses, at any length. */
    static String shortened(String message) {
        return message.length() <= MAX_MESSAGE_LENGTH ? message : message.substring(0, MAX_MESSAGE_LENGTH) + "…";
    }
}
