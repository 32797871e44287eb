package dev.stoker.gateway.notify;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.service.Daemons;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.NotifyConfig;
import dev.stoker.service.StokerConfig;
import dev.stoker.service.topics.Topics;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Starts a {@link DestinationConsumer} for each destination. A setting that is wrong fails the gateway's start. */
@Singleton
class Notifier {
    /** Time for a post that is under way, so that a rolling update repeats no message. */
    private static final Duration LAST_POST = Duration.ofSeconds(12);

    private final Map<DestinationConsumer, Thread> consumers = new HashMap<>();

    void start(
            @Observes StartupEvent event,
            NotifyConfig config,
            StokerConfig stoker,
            KafkaClients clients,
            Topics topics,
            RecordReader reader,
            Clock clock,
            MeterRegistry meters,
            @ConfigProperty(name = "quarkus.http.port") int port) {
        Payloads payloads = new Payloads(
                Destination.webUrl("dashboard-url", config.dashboardUrl().orElse("http://localhost:" + port)));
        for (String name : config.destinations().orElse(Set.of())) {
            Webhook webhook = new Webhook(Destination.of(name, config), payloads, clock);
            DeliveryPolicy policy = new DeliveryPolicy(name, webhook, config.giveUpAfter(), clock, meters);
            DestinationConsumer consumer = new DestinationConsumer(
                    name, stoker.topicPrefix() + "notify-" + name, policy, clients, topics, reader);
            consumers.put(consumer, Daemons.thread("notify-" + name, consumer::run));
        }
        consumers.values().forEach(Thread::start);
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        consumers.keySet().forEach(DestinationConsumer::stop);
        long deadline = System.nanoTime() + LAST_POST.toNanos();
        for (Thread thread : consumers.values()) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        }
    }
}
