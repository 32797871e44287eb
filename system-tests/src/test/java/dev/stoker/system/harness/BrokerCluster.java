package dev.stoker.system.harness;

import static java.util.stream.Collectors.joining;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.process.Ports;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;

/**
 * Three KRaft brokers, which keep offsets and transactions on three replicas.
 *
 * <p>A client goes to the addresses that the brokers advertise, whatever it was given to start with. So each {@link
 * KafkaLink} has a listener of its own on every broker, which advertises the link's port.
 */
public final class BrokerCluster implements AutoCloseable {
    public static final int SIZE = 3;

    private static final Map<String, String> SETTINGS = Map.ofEntries(
            Map.entry("offsets.topic.replication.factor", "3"),
            Map.entry("offsets.topic.num.partitions", "3"),
            Map.entry("transaction.state.log.replication.factor", "3"),
            Map.entry("transaction.state.log.min.isr", "2"),
            Map.entry("transaction.state.log.num.partitions", "3"),
            Map.entry("min.insync.replicas", "2"),
            // Long enough that a busy machine is not taken for a dead broker.
            Map.entry("broker.session.timeout.ms", "5000"),
            Map.entry("controller.quorum.fetch.timeout.ms", "3000"),
            Map.entry("controller.quorum.election.timeout.ms", "1000"),
            // A broker that is back leads again soon.
            Map.entry("leader.imbalance.check.interval.seconds", "30"),
            Map.entry("num.network.threads", "1"),
            Map.entry("num.io.threads", "2"));

    private final List<KafkaBroker> brokers = new ArrayList<>();
    private final Map<String, KafkaLink> links = new LinkedHashMap<>();

    /**
     * Not yet started. It has a link under each of the names.
     *
     * @param voters how many brokers, from the first, are controllers too
     */
    public BrokerCluster(List<String> linkNames, int voters) {
        linkNames.forEach(name -> links.put(name, new KafkaLink()));
        List<String> controllers = IntStream.range(0, SIZE)
                .mapToObj(unused -> address(Ports.free()))
                .toList();
        Map<String, String> common = new HashMap<>(SETTINGS);
        common.put("cluster.id", Uuid.randomUuid().toString());
        common.put(
                "controller.quorum.voters",
                IntStream.range(0, voters)
                        .mapToObj(i -> (i + 1) + "@" + controllers.get(i))
                        .collect(joining(",")));
        for (String controller : controllers) {
            brokers.add(create(brokers.size() + 1, controller, brokers.size() < voters, common));
        }
    }

    public List<KafkaBroker> brokers() {
        return List.copyOf(brokers);
    }

    /** By its {@code node.id}, from 1. */
    public KafkaBroker broker(int id) {
        return brokers.get(id - 1);
    }

    /** The way that passes no link. */
    public String bootstrapServers() {
        return brokers.stream().map(KafkaBroker::bootstrapServers).collect(joining(","));
    }

    public KafkaLink link(String name) {
        return links.get(name);
    }

    /** Starts those that do not run, and does not wait for them. */
    public void start() {
        brokers.forEach(KafkaBroker::start);
    }

    public void awaitReady() {
        brokers.forEach(broker -> broker.awaitReady(Waits.START_LIMIT));
    }

    @Override
    public void close() {
        brokers.forEach(KafkaBroker::kill);
        links.values().forEach(KafkaLink::close);
    }

    private KafkaBroker create(int id, String controller, boolean votes, Map<String, String> common) {
        int port = Ports.free();
        Map<String, String> listeners = new LinkedHashMap<>();
        listeners.put("CLIENT", address(port));
        listeners.put("INTERNAL", address(Ports.free()));
        listeners.put("CONTROLLER", controller);
        Map<String, String> advertised = new LinkedHashMap<>(listeners);
        for (KafkaLink link : links.values()) {
            String listener = "LINK" + listeners.size();
            int behind = Ports.free();
            listeners.put(listener, address(behind));
            advertised.put(listener, address(link.relayTo(behind)));
        }
        Map<String, String> settings = new HashMap<>(common);
        settings.put("node.id", Integer.toString(id));
        settings.put(
                "listener.security.protocol.map",
                listeners.keySet().stream().map(name -> name + ":PLAINTEXT").collect(joining(",")));
        if (!votes) {
            settings.put("process.roles", "broker");
            listeners.remove("CONTROLLER");
            advertised.remove("CONTROLLER");
        }
        settings.put("listeners", list(listeners));
        settings.put("advertised.listeners", list(advertised));
        Path folder = Scratch.folder("kafka-" + id);
        return KafkaBroker.of(Artifacts.locate(), folder, port, folder.resolve("kafka.log"), settings);
    }

    private static String list(Map<String, String> listeners) {
        return listeners.entrySet().stream()
                .map(listener -> listener.getKey() + "://" + listener.getValue())
                .collect(joining(","));
    }

    private static String address(int port) {
        return Ports.LOOPBACK + ":" + port;
    }
}
