package dev.stoker.submitter;

import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.service.Health;
import dev.stoker.service.topics.Topics;
import dev.stoker.spec.sizing.SparkDefaults;
import dev.stoker.submitter.driver.DriverFactory;
import dev.stoker.submitter.orders.OrderConsumer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Starts and stops the work. The service is ready once it is warm and has read its partitions to their end. */
@Readiness
@Singleton
class Submitter implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(Submitter.class);
    private static final Duration SHUTDOWN_GRACE = Duration.ofSeconds(5);

    private final OrderConsumer orders;
    private final WorkQueue<String> queue;

    Submitter(OrderConsumer orders, WorkQueue<String> queue) {
        this.orders = orders;
        this.queue = queue;
    }

    void start(
            @Observes StartupEvent event,
            Topics topics,
            DriverFactory factory,
            SparkDefaults defaults,
            MeterRegistry meters) {
        Gauge.builder("stoker.lag.records", orders::lag).register(meters);
        Gauge.builder("stoker.submitter.unfinished", orders::unfinished).register(meters);
        // First and on one thread: Spark's static initialisers refer to each other, and two threads could deadlock.
        DriverWarmUp.run(factory, defaults).forEach(LOG::warn);
        topics.created().thenRun(orders::start);
    }

    /** Turns that have begun need the consumer for their confirmation, so they end first. */
    void stop(@Observes ShutdownEvent event) {
        queue.close(SHUTDOWN_GRACE);
        orders.close();
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("orders", orders.trouble());
    }
}
