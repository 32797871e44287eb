package dev.stoker.sandbox.container;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Where a container's paths are on this machine. A JVM has no file system of its own, so the paths are rewritten where
 * they show: in arguments, variables and Spark's settings.
 */
final class PathMap {
    private final Map<String, Path> places = new HashMap<>();
    private final Pattern pattern;

    PathMap(Map<String, Path> byContainerPath) {
        byContainerPath.forEach(
                (path, place) -> places.put(Path.of("/", path).normalize().toString(), place));
        String longestFirst = places.keySet().stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|"));
        pattern = Pattern.compile("(?:((?:local|file):(?://)?)|(?<![^=,:\\s]))(" + longestFirst + ")(?![^/,:#\\s])");
    }

    String rewrite(String text) {
        return pattern.matcher(text).replaceAll(match -> {
            Path place = Objects.requireNonNull(places.get(match.group(2)));
            String scheme = match.group(1);
            return Matcher.quoteReplacement(
                    scheme == null
                            ? place.toString()
                            : scheme + place.toUri().getRawPath().replaceFirst("/$", ""));
        });
    }
}
