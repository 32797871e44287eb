package dev.stoker.sandbox.kafka;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Uuid;

/**
 * One KRaft broker on loopback. Clients reach the listener {@code CLIENT}; the broker talks to itself through {@code
 * INTERNAL} and {@code CONTROLLER}, so that SASL or TLS need settings for {@code CLIENT} alone.
 */
public final class KafkaBroker extends ChildProcess {
    private final int port;
    private final String clusterId;

    private KafkaBroker(ProcessBuilder program, Path log, int port, String clusterId) {
        super("Kafka", program, log);
        this.port = port;
        this.clusterId = clusterId;
    }

    /**
     * A broker that is not yet started.
     *
     * @param folder holds its records, which a later broker on the same folder finds again
     * @param settings broker settings that override ours. The brokers of one cluster share a {@code cluster.id}
     */
    public static KafkaBroker of(Artifacts artifacts, Path folder, int port, Path log, Map<String, String> settings) {
        try {
            Path home = Files.createDirectories(folder.toAbsolutePath());
            Path file = home.resolve("server.properties");
            try (OutputStream out = Files.newOutputStream(file)) {
                properties(home, port, settings).store(out, "Written at each start");
            }
            String clusterId = settings.getOrDefault("cluster.id", clusterId(home.resolve("data/meta.properties")));
            List<String> command = new ArrayList<>(List.of(JAVA, "-Xms192m", "-Xmx768m"));
            command.addAll(QUICK_START);
            command.addAll(List.of(
                    "-cp", artifacts.sandboxClassPath(), BrokerMain.class.getName(), file.toString(), clusterId));
            return new KafkaBroker(new ProcessBuilder(command), log, port, clusterId);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String bootstrapServers() {
        return Ports.LOOPBACK + ":" + port;
    }

    /** Stays the same as long as the folder's records do. */
    public String clusterId() {
        return clusterId;
    }

    /** The broker opens its port as the last step of its start. */
    public void awaitReady(Duration limit) {
        await(() -> Ports.isListening(port), limit);
    }

    private static Properties properties(Path folder, int port, Map<String, String> settings) throws IOException {
        Properties properties = new Properties();
        try (InputStream defaults = KafkaBroker.class.getResourceAsStream("/broker.properties")) {
            properties.load(defaults);
        }
        String controller = Ports.LOOPBACK + ":" + Ports.free();
        String advertised =
                "CLIENT://" + Ports.LOOPBACK + ":" + port + ",INTERNAL://" + Ports.LOOPBACK + ":" + Ports.free();
        properties.setProperty("listeners", advertised + ",CONTROLLER://" + controller);
        properties.setProperty("advertised.listeners", advertised);
        properties.setProperty("controller.quorum.voters", "1@" + controller);
        properties.setProperty("log.dir", folder.resolve("data").toString());
        properties.putAll(settings);
        return properties;
    }

    private static String clusterId(Path meta) throws IOException {
        Properties known = new Properties();
        if (Files.exists(meta)) {
            try (InputStream in = Files.newInputStream(meta)) {
                known.load(in);
            }
        }
        return known.getProperty("cluster.id", Uuid.randomUuid().toString());
    }
}
