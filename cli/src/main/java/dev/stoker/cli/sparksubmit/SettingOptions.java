package dev.stoker.cli.sparksubmit;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.manifests.Overrides;
import dev.stoker.cli.manifests.Overrides.Assignment;
import dev.stoker.events.QueuePlace;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestText;
import dev.stoker.spec.Priority;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set Spark settings, labels and the queue, for manifests and spark-submit lines alike. */
public final class SettingOptions {
    private static final int MAX_FILE_BYTES = 1 << 20;

    @Option(
            names = {"-c", "--conf"},
            paramLabel = "KEY=VALUE",
            description = "A Spark setting; it goes before the manifest's.")
    private List<String> conf = new ArrayList<>();

    @Option(
            names = "--properties-file",
            paramLabel = "FILE",
            description = "Spark settings; for a spark-submit line, in place of spark-defaults.conf.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = {"-l", "--label"},
            paramLabel = "KEY=VALUE",
            split = ",",
            description = "A label of the application.")
    private List<String> labels = new ArrayList<>();

    @Option(names = "--queue", paramLabel = "NAME", description = "The queue to join, in place of default.")
    private @Nullable String queue;

    @Option(names = "--priority", paramLabel = "N", description = "Higher goes first in the queue. Default: 0.")
    private @Nullable String priority;

    public @Nullable String queue() {
        return queue;
    }

    boolean namesAFile() {
        return !files.isEmpty();
    }

    /** Those of the file and then those of {@code --conf}; the last of a key counts. */
    public List<Assignment> settings(Consumer<String> warnings) {
        List<Assignment> settings = new ArrayList<>();
        if (namesAFile()) {
            files.subList(0, files.size() - 1)
                    .forEach(file -> warnings.accept("--properties-file " + file
                            + " is not used: as for spark-submit, only the last one counts."));
            settings.addAll(load(files.get(files.size() - 1)));
        }
        conf.forEach(text -> settings.add(assignment("--conf", text, "spark.executor.memory=2g")));
        return settings;
    }

    /** These settings, with the labels, the queue and the priority that were given. */
    public Overrides overrides(List<Assignment> settings) {
        return new Overrides(
                settings,
                labels.stream()
                        .map(text -> assignment("--label", text, "team=ads"))
                        .toList(),
                valueOf("--queue", QueuePlace.LABEL, queue),
                valueOf("--priority", Priority.ANNOTATION, priority));
    }

    /** An unset shell variable must not send an application to the default queue. */
    private static @Nullable Assignment valueOf(String flag, String key, @Nullable String value) {
        if (value != null && value.isBlank()) {
            throw CommandException.invalid(flag + " is empty. Give it a value, or leave it out.");
        }
        return value == null ? null : new Assignment(key, value, flag);
    }

    private static Assignment assignment(String flag, String text, String example) {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw CommandException.invalid(flag + " takes KEY=VALUE, such as " + example + ".");
        }
        String key = text.substring(0, equals);
        return new Assignment(key, text.substring(equals + 1), flag + " " + key);
    }

    static List<Assignment> load(Path file) {
        Properties properties = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes.length > MAX_FILE_BYTES) {
                throw CommandException.invalid(file + " has more than 1 MiB. Name a file of Spark settings.");
            }
            properties.load(new StringReader(ManifestText.decode(bytes)));
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        } catch (InvalidManifestException e) {
            throw CommandException.invalid(file + ": " + e.getMessage());
        } catch (IllegalArgumentException e) {
            throw CommandException.invalid(file + " has a malformed escape. Write a backslash as two.");
        }
        return properties.stringPropertyNames().stream()
                .sorted()
                .map(key -> new Assignment(key, properties.getProperty(key).strip(), key + " in " + file))
                .toList();
    }
}
