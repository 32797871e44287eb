package dev.stoker.cli.commands;

import dev.stoker.cli.backup.Backups;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that talks to Kafka itself. {@code bin/stoker} adds the Kafka client to the class path for these alone. */
abstract class KafkaCommand extends StokerCommand {
    private static final String SERVERS = "bootstrap.servers";
    private static final int MAX_SETTINGS_BYTES = 1024 * 1024;

    @Option(
            names = "--bootstrap-server",
            paramLabel = "HOST:PORT",
            description = "Kafka's brokers, with commas between. Default: $KAFKA_BOOTSTRAP_SERVERS.")
    private @Nullable String servers;

    @Option(
            names = "--command-config",
            paramLabel = "FILE",
            description = "Kafka client properties for TLS and SASL, as for Kafka's own tools.")
    private @Nullable Path config;

    @Option(
            names = "--topic-prefix",
            paramLabel = "PREFIX",
            description = "The services' stoker.topic-prefix. Default: $STOKER_TOPIC_PREFIX, else \"stoker.\".")
    private @Nullable String prefix;

    @Mixin
    final OutputOption output = new OutputOption();

    KafkaCommand(CommandContext context) {
        super(context);
    }

    final Backups backups(String command) {
        return ServiceLoader.load(Backups.class)
                .findFirst()
                .orElseThrow(() -> CommandException.invalid("The Kafka client is not in this jar. Run bin/stoker "
                        + command + " in a checkout or an unpacked distribution."));
    }

    final Backups.Kafka kafka() {
        Map<String, String> settings = config == null ? new HashMap<>() : read(config);
        settings.put(
                SERVERS,
                Optional.ofNullable(servers)
                        .or(() -> Optional.ofNullable(settings.get(SERVERS)))
                        .or(() -> context.variable("KAFKA_BOOTSTRAP_SERVERS"))
                        .filter(address -> !address.isBlank())
                        .orElseThrow(() ->
                                CommandException.invalid("Name a Kafka broker with --bootstrap-server HOST:PORT.")));
        String chosen = Optional.ofNullable(prefix)
                .or(() -> context.variable("STOKER_TOPIC_PREFIX"))
                .orElse("stoker.");
        if (!chosen.matches("[A-Za-z0-9._-]{1,200}")) {
            throw CommandException.invalid(
                    "--topic-prefix must be 1 to 200 letters, digits, dots, dashes and underscores, such as \"stoker.\".");
        }
        return new Backups.Kafka(Map.copyOf(settings), chosen);
    }

    final void printDocument(Object result) {
        output.print(RecordJson.mapper().valueToTree(result), true, terminal);
    }

    private static Map<String, String> read(Path file) {
        Properties properties = new Properties();
        try (Reader text = Files.newBufferedReader(file)) {
            if (Files.size(file) > MAX_SETTINGS_BYTES) {
                throw CommandException.invalid("--command-config: " + file + " is larger than 1 MiB.");
            }
            properties.load(text);
        } catch (CharacterCodingException | IllegalArgumentException e) {
            throw CommandException.invalid("--command-config: " + file + " is not a properties file in UTF-8.");
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        }
        Map<String, String> settings = new HashMap<>();
        properties.stringPropertyNames().forEach(name -> settings.put(name, properties.getProperty(name)));
        return settings;
    }
}
