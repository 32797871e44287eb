package dev.stoker.cli.sparksubmit;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.terminal.Terminal;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;

/** Merges settings in spark-submit's order: spark-defaults.conf, a properties file, {@code --conf}, the flags. */
final class SparkSettings {
    private SparkSettings() {}

    static SortedMap<String, String> merge(SparkFlags flags, Map<String, String> environment, Terminal terminal) {
        SortedMap<String, String> settings = new TreeMap<>();
        if (flags.propertiesFile == null || flags.loadDefaults) {
            defaultsFile(environment).ifPresent(file -> {
                terminal.note("Using the settings in " + file + ".");
                load(file, settings);
            });
        }
        if (flags.propertiesFile != null) {
            load(flags.propertiesFile, settings);
        }
        for (String setting : flags.conf) {
            int equals = setting.indexOf('=');
            if (equals < 1) {
                throw CommandException.invalid("--conf takes KEY=VALUE, such as spark.executor.memory=2g.");
            }
            settings.put(setting.substring(0, equals), setting.substring(equals + 1));
        }
        settings.putAll(flags.settings);
        return settings;
    }

    private static Optional<Path> defaultsFile(Map<String, String> environment) {
        return Optional.ofNullable(environment.get("SPARK_CONF_DIR"))
                .map(Path::of)
                .or(() -> Optional.ofNullable(environment.get("SPARK_HOME")).map(home -> Path.of(home, "conf")))
                .map(folder -> folder.resolve("spark-defaults.conf"))
                .filter(Files::isRegularFile);
    }

    private static void load(Path file, Map<String, String> settings) {
        Properties properties = new Properties();
        try (Reader text = Files.newBufferedReader(file)) {
            properties.load(text);
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        } catch (IllegalArgumentException e) {
            throw CommandException.invalid(file + " has a malformed escape. Write a backslash as two.");
        }
        properties
                .stringPropertyNames()
                .forEach(key -> settings.put(key, properties.getProperty(key).strip()));
    }
}
