package dev.stoker.sandbox.kafka;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.Kafka;
import kafka.tools.StorageTool;

/** The broker's process. It formats a new data folder itself, which spares the start of a second JVM. */
public final class BrokerMain {
    private BrokerMain() {}

    /** Takes the properties file and the cluster id. A key in it that begins with {@code -D} is a system property. */
    public static void main(String[] args) throws IOException {
        Properties settings = new Properties();
        try (InputStream file = Files.newInputStream(Path.of(args[0]))) {
            settings.load(file);
        }
        settings.stringPropertyNames().stream()
                .filter(key -> key.startsWith("-D"))
                .forEach(key -> System.setProperty(key.substring(2), settings.getProperty(key)));

        String[] format = {"format", "--ignore-formatted", "--config", args[0], "--cluster-id=" + args[1]};
        int exitCode = StorageTool.execute(format, System.out);
        if (exitCode != 0) {
            System.exit(exitCode);
        }
        Kafka.main(new String[] {args[0]});
    }
}
