package dev.stoker.submitter;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.SparkDefaultsConfig;
import dev.stoker.service.SparkDefaultsReader;
import dev.stoker.service.StokerConfig;
import dev.stoker.service.topics.Topics;
import dev.stoker.spec.sizing.SparkDefaults;
import dev.stoker.submitter.cluster.HttpKubernetesApi;
import dev.stoker.submitter.cluster.KubernetesApi;
import dev.stoker.submitter.driver.DriverDefaults;
import dev.stoker.submitter.driver.DriverFactory;
import dev.stoker.submitter.launch.Inspector;
import dev.stoker.submitter.launch.Launcher;
import dev.stoker.submitter.launch.OrderTasks;
import dev.stoker.submitter.launch.Remover;
import dev.stoker.submitter.launch.ReportPublisher;
import dev.stoker.submitter.orders.KafkaOrderSource;
import dev.stoker.submitter.orders.OrderConsumer;
import dev.stoker.submitter.orders.OrderSource;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;
import org.jboss.logging.Logger;

/** Puts the parts together, so that none of them depends on the container. */
@Singleton
class SubmitterBeans {
    private static final Logger LOG = Logger.getLogger(SubmitterBeans.class);
    private static final Duration STALL = Duration.ofMillis(1500);

    private final StokerConfig stoker;
    private final SubmitterConfig config;

    SubmitterBeans(StokerConfig stoker, SubmitterConfig config) {
        this.stoker = stoker;
        this.config = config;
    }

    @Produces
    @Singleton
    SparkDefaults sparkDefaults(SparkDefaultsConfig defaults) {
        SparkDefaultsReader.Result read =
                SparkDefaultsReader.read(defaults, stoker.namespaces().orElse(Set.of()));
        if (!read.faults().isEmpty()) {
            throw new IllegalArgumentException(String.join("; ", read.faults()));
        }
        read.warnings().forEach(LOG::warn);
        return read.defaults();
    }

    @Produces
    @Singleton
    DriverFactory driverFactory(SparkDefaults sparkDefaults) {
        return new DriverFactory(new DriverDefaults(
                stoker.installation(),
                sparkDefaults,
                config.ingressUrlFormat().orElse(null),
                config.ingressClass().orElse(null)));
    }

    @Produces
    @Singleton
    OrderTasks tasks(
            KubernetesClient client, DriverFactory factory, Publisher publisher, Clock clock, MeterRegistry meters) {
        KubernetesApi cluster = new HttpKubernetesApi(client, config.requestTimeout());
        ReportPublisher reports = new ReportPublisher(publisher, clock, meters);
        Set<String> namespaces = stoker.namespaces().orElse(Set.of());
        return new OrderTasks(
                new Launcher(cluster, factory, reports, stoker.installation(), namespaces),
                new Remover(cluster, reports, stoker.installation()),
                new Inspector(cluster, reports, stoker.installation()),
                reports);
    }

    @Produces
    @Singleton
    WorkQueue<String> queue() {
        return new WorkQueue<>(
                "submit",
                new WorkQueue.Limits(config.namespaceConcurrency(), config.concurrency(), STALL, Duration.ZERO));
    }

    @Produces
    @Singleton
    OrderConsumer orderConsumer(
            KafkaClients clients,
            Topics topics,
            RecordReader reader,
            Publisher publisher,
            OrderTasks tasks,
            WorkQueue<String> queue) {
        OrderSource source = new KafkaOrderSource(clients, topics, reader, stoker, config.sessionTimeout());
        return new OrderConsumer(source, reader, publisher, tasks, queue, config.sessionTimeout());
    }
}
