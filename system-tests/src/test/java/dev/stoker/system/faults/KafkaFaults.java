package dev.stoker.system.faults;

import static dev.stoker.system.faults.Admins.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Topic;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.BrokerCluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.KafkaLink;
import dev.stoker.system.harness.Waits;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;

/** Kills brokers and cuts the network to them. Each fault returns once work flows and all replicas are in sync again. */
final class KafkaFaults {
    /** Longer than a session, a Lease, a transaction and a producer's patience. */
    private static final Duration CUT = Duration.ofSeconds(14);

    private final Installation stoker;
    private final BrokerCluster brokers;
    private final Admin kafka;
    private final ProcessFaults processes;
    private final Outages outages;

    KafkaFaults(Installation stoker, BrokerCluster brokers, Admin kafka, ProcessFaults processes, Outages outages) {
        this.stoker = stoker;
        this.brokers = brokers;
        this.kafka = kafka;
        this.processes = processes;
        this.outages = outages;
    }

    void killLeader(Random random) {
        failOver("a leader of the submit topic", leader(stoker.records().name(Topic.SUBMIT), random), random);
    }

    void killGroupCoordinator(Random random) {
        String group = stoker.name() + (random.nextBoolean() ? ".gc" : ".submitter");
        int coordinator = result(kafka.describeConsumerGroups(List.of(group)).all())
                .get(group)
                .coordinator()
                .id();
        failOver("a group's coordinator", coordinator, random);
    }

    void killTransactionCoordinator(Random random) {
        failOver("a transaction coordinator", leader("__transaction_state", random), random);
    }

    void killController(Random random) {
        failOver(
                "the controller",
                result(kafka.describeMetadataQuorum().quorumInfo()).leaderId(),
                random);
    }

    void killAll(Random random) {
        Pace.pauseUpTo(Duration.ofSeconds(3), random);
        outages.measure("all brokers killed and started again", () -> {
            brokers.brokers().forEach(KafkaBroker::kill);
            brokers.start();
        });
        awaitInSync();
        stoker.awaitReady();
    }

    /** Cuts off one replica, or half of the time both. Half of the time what they sent meanwhile then arrives late. */
    void cut(Service service, Random random) {
        Pace.pauseUpTo(Duration.ofSeconds(3), random);
        List<ServiceProcess> victims =
                random.nextBoolean() ? stoker.processes(service) : List.of(processes.victim(service, random));
        List<KafkaLink> links = victims.stream().map(this::link).toList();
        outages.measure(service.id() + " cut off from Kafka for " + CUT.toSeconds() + " s", () -> {
            links.forEach(KafkaLink::cut);
            Pace.pause(CUT);
            if (random.nextBoolean()) {
                links.forEach(KafkaLink::reset);
            }
            links.forEach(KafkaLink::mend);
        });
        victims.forEach(victim -> victim.awaitReady(Waits.START_LIMIT));
    }

    void stallALink(Random random) {
        KafkaLink link = brokers.link(Places.any(random));
        link.cut();
        Pace.pause(Pace.SPELL);
        link.mend();
    }

    void resetALink(Random random) {
        brokers.link(Places.any(random)).reset();
    }

    /** Every partition of every topic has all three brokers in sync, or the next failover would prove nothing. */
    void awaitInSync() {
        Pace.await("three replicas in sync")
                .ignoreException(CompletionException.class)
                .untilAsserted(() -> assertThat(topics().stream()
                                .filter(topic -> topic.partitions().stream()
                                        .anyMatch(partition -> partition.isr().size() < BrokerCluster.SIZE))
                                .map(TopicDescription::name))
                        .isEmpty());
    }

    /** It stays dead until work has gone on without it. */
    private void failOver(String role, int id, Random random) {
        Pace.pauseUpTo(Duration.ofSeconds(3), random);
        KafkaBroker victim = brokers.broker(id);
        outages.measure("broker killed that was " + role, victim::kill);
        victim.start();
        victim.awaitReady(Waits.START_LIMIT);
        awaitInSync();
    }

    private int leader(String topic, Random random) {
        var partitions = result(kafka.describeTopics(List.of(topic)).allTopicNames())
                .get(topic)
                .partitions();
        return partitions.get(random.nextInt(partitions.size())).leader().id();
    }

    private Collection<TopicDescription> topics() {
        var names = result(
                kafka.listTopics(new ListTopicsOptions().listInternal(true)).names());
        return result(kafka.describeTopics(names).allTopicNames()).values();
    }

    private KafkaLink link(ServiceProcess replica) {
        return brokers.link(stoker.place(replica));
    }
}
