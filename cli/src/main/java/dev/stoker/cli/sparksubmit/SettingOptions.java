package dev.stoker.cli.sparksubmit;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.manifests.Overrides.Assignment;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** {@code --conf}, {@code --properties-file} and {@code --label}, for manifests and spark-submit lines alike. */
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

    public List<Assignment> labels() {
        return labels.stream()
                .map(text -> assignment("--label", text, "team=ads"))
                .toList();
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
