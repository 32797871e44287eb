package dev.stoker.cli.sparksubmit;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Expands patterns such as {@code lib/*.jar} on this machine, as spark-submit does. */
final class Globs {
    private static final Pattern LOCAL_PATTERN =
            Pattern.compile("(?:file:(?://)?)?([^:*?\\[{]*/)?([^:/]*[*?\\[{][^:/]*)");

    private Globs() {}

    /** Each item of a list with commas. A pattern that matches nothing stays as it is. */
    static String expand(String list) {
        return Stream.of(list.split(",", -1))
                .map(item -> expandOne(item.strip()))
                .collect(Collectors.joining(","));
    }

    private static String expandOne(String item) {
        Matcher parts = LOCAL_PATTERN.matcher(item);
        if (!parts.matches()) {
            return item;
        }
        List<String> found = new ArrayList<>();
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(Path.of(Objects.requireNonNullElse(parts.group(1), "")), parts.group(2))) {
            files.forEach(file -> found.add(file.toString()));
        } catch (IOException | IllegalArgumentException noSuchFolderOrPattern) {
            return item;
        }
        return found.isEmpty() ? item : found.stream().sorted().collect(Collectors.joining(","));
    }
}
