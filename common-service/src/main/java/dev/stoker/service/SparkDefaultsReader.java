package dev.stoker.service;

import dev.stoker.spec.kubernetes.Names;
import dev.stoker.spec.sizing.SparkDefaults;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the administrator's Spark defaults, in one way for the submitter and for gc. */
public final class SparkDefaultsReader {
    public static final String INSTALLATION = "stoker.submitter.spark-defaults";
    public static final String NAMESPACES = "stoker.submitter.namespace-defaults-dir";

    static final int MAX_NAMESPACES = 1000;
    static final int MAX_FILE_BYTES = 1 << 20;

    private static final String ENDING = ".conf";

    /**
     * What could be read. Each message names its setting.
     *
     * @param faults what is wrong, and may be missing from the defaults
     * @param warnings what is likely to be a mistake
     */
    public record Result(SparkDefaults defaults, List<String> faults, List<String> warnings) {}

    private final Set<String> served;
    private final List<String> faults = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    private SparkDefaultsReader(Set<String> served) {
        this.served = served;
    }

    /** Never throws. {@code served} holds the namespaces in which applications may run, and is empty for all. */
    public static Result read(SparkDefaultsConfig config, Set<String> served) {
        SparkDefaultsReader reader = new SparkDefaultsReader(served);
        SparkDefaults defaults = new SparkDefaults(
                reader.installation(config),
                config.namespaceDefaultsDir().map(reader::namespaces).orElse(Map.of()));
        return new Result(defaults, List.copyOf(reader.faults), List.copyOf(reader.warnings));
    }

    /** How a message names a namespace's defaults. */
    public static String sourceOf(String namespace) {
        return NAMESPACES + ": " + namespace + ENDING;
    }

    private Map<String, String> installation(SparkDefaultsConfig config) {
        Map<String, String> settings = new HashMap<>();
        config.sparkDefaultsFile().ifPresent(file -> {
            try {
                settings.putAll(properties(file));
            } catch (IOException e) {
                faults.add(cannotRead(INSTALLATION + "-file", file, e));
            }
        });
        settings.putAll(config.sparkDefaults());
        // No fault, since Spark itself can read some of these, and earlier releases started with them.
        SparkDefaults.unreadableSizes(settings)
                .forEach(reason -> warnings.add(INSTALLATION + ": " + reason
                        + ". A queue may charge too much for an application that gets it, or refuse it."));
        return settings;
    }

    private Map<String, Map<String, String>> namespaces(Path folder) {
        List<Path> files;
        try (Stream<Path> entries = Files.list(folder)) {
            // A mounted ConfigMap keeps its versions in entries that begin with a dot.
            files = entries.filter(entry -> !nameOf(entry).startsWith("."))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            faults.add(cannotRead(NAMESPACES, folder, e));
            return Map.of();
        }
        if (files.size() > MAX_NAMESPACES) {
            faults.add(NAMESPACES + ": expected at most " + MAX_NAMESPACES + " files, found " + files.size()
                    + ": move what they share to " + INSTALLATION + "-file");
            return Map.of();
        }
        Map<String, Map<String, String>> namespaces = new HashMap<>();
        for (Path file : files) {
            String name = nameOf(file);
            String namespace = name.endsWith(ENDING) ? name.substring(0, name.length() - ENDING.length()) : "";
            if (Names.isDnsLabel(namespace)) {
                namespaces.put(namespace, namespace(namespace, file));
            } else {
                faults.add(NAMESPACES + ": expected files named NAMESPACE" + ENDING + ", where NAMESPACE is "
                        + Names.DNS_LABEL_RULE + ", found \"" + name + "\"");
            }
        }
        namespaces.values().removeIf(Map::isEmpty);
        return namespaces;
    }

    private Map<String, String> namespace(String namespace, Path file) {
        Map<String, String> settings;
        try {
            if (Files.size(file) > MAX_FILE_BYTES) {
                faults.add(sourceOf(namespace) + ": expected at most 1 MiB");
                return Map.of();
            }
            settings = properties(file);
        } catch (IOException e) {
            faults.add(cannotRead(NAMESPACES, file, e));
            return Map.of();
        }
        SparkDefaults.unreadableSizes(settings).forEach(reason -> faults.add(sourceOf(namespace) + ": " + reason));
        if (!settings.isEmpty() && !served.isEmpty() && !served.contains(namespace)) {
            warnings.add(sourceOf(namespace) + " has no effect, since stoker.namespaces does not list " + namespace);
        }
        return settings;
    }

    private static Map<String, String> properties(Path file) throws IOException {
        Properties properties = new Properties();
        try (Reader reader = Files.newBufferedReader(file)) {
            properties.load(reader);
        } catch (IllegalArgumentException e) {
            throw new IOException("it has a malformed Unicode escape; write a backslash twice", e);
        }
        Map<String, String> settings = new HashMap<>();
        properties.forEach(
                (key, value) -> settings.put(key.toString(), value.toString().strip()));
        return settings;
    }

    private static String cannotRead(String setting, Path path, IOException failure) {
        return setting + ": cannot read " + path + ": " + reason(failure);
    }

    /** The message of most of these is only the path. */
    private static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "it does not exist";
        }
        if (failure instanceof NotDirectoryException) {
            return "it is not a folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        return failure instanceof CharacterCodingException ? "it is not UTF-8" : String.valueOf(failure.getMessage());
    }

    private static String nameOf(Path entry) {
        return String.valueOf(entry.getFileName());
    }
}
