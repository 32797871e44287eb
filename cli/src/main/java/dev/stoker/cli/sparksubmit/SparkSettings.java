package dev.stoker.cli.sparksubmit;

import dev.stoker.cli.manifests.Overrides;
import dev.stoker.cli.terminal.Terminal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Merges settings in spark-submit's order: spark-defaults.conf, a properties file, {@code --conf}, the flags. */
final class SparkSettings {
    private SparkSettings() {}

    static SortedMap<String, String> merge(
            SparkFlags flags,
            SettingOptions options,
            Map<String, String> environment,
            Terminal terminal,
            Consumer<String> warnings) {
        List<Overrides.Assignment> given = new ArrayList<>();
        if (!options.namesAFile() || flags.loadDefaults) {
            defaultsFile(environment).ifPresent(file -> {
                terminal.note("Using the settings in " + file + ".");
                given.addAll(SettingOptions.load(file));
            });
        }
        given.addAll(options.settings(warnings));
        SortedMap<String, String> settings = new TreeMap<>();
        given.forEach(setting -> settings.put(setting.key(), setting.value()));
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
}
