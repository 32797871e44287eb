package dev.stoker.system.harness;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.process.Ports;
import java.nio.file.Path;
import java.util.Map;

/** Real Kafka brokers for tests. */
public final class Brokers {
    private static KafkaBroker shared;

    private Brokers() {}

    /** The broker of all installations that do not harm it. Their topic prefixes keep them apart. */
    public static synchronized KafkaBroker shared() {
        if (shared == null) {
            shared = create(Map.of());
            shared.start();
        }
        return shared;
    }

    /** A broker of one's own, not yet started. */
    public static KafkaBroker create(Map<String, String> settings) {
        Path folder = Scratch.folder("kafka");
        return KafkaBroker.of(Artifacts.locate(), folder, Ports.free(), folder.resolve("kafka.log"), settings);
    }
}
