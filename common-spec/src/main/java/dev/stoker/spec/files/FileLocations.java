package dev.stoker.spec.files;

import dev.stoker.spec.document.Field;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a program's files are. To spark-submit a bare or {@code file:} path is on its own machine, and is uploaded.
 * Stoker reads none of its own files for a manifest, so such a path means inside the container: {@code local:}. That is
 * also where {@link UserFiles} has put the files that came with the request.
 */
public final class FileLocations {
    /** Spark's word for a main class that needs no file. */
    public static final String NO_FILE = "spark-internal";

    /** The Spark settings that list the program's files. */
    public static final List<String> SETTINGS =
            List.of("spark.jars", "spark.submit.pyFiles", "spark.files", "spark.archives");

    static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]++:");
    private static final Pattern IN_CONTAINER =
            Pattern.compile("(?i)^(?:(?:file|local):(?://localhost(?=/))?)?/*(?=/)");

    private FileLocations() {}

    /** Each location of a list with commas. */
    public static @Nullable String resolveAll(String list, Field origin) {
        StringJoiner resolved = new StringJoiner(",");
        for (String location : list.split(",", -1)) {
            if (!location.isBlank()) {
                resolved.add(resolve(location.strip(), origin));
            }
        }
        return resolved.length() == 0 ? null : resolved.toString();
    }

    /** One location. Messages do not quote it, since a URL may carry a password. */
    public static String resolve(String location, Field origin) {
        String path = IN_CONTAINER.matcher(location).replaceFirst("");
        if (path.startsWith("/")) {
            // Spark expands a pattern in a bare path, and not after "local:".
            boolean pattern = path.contains("*") && !location.startsWith("local:");
            return pattern ? path : local(path, origin);
        }
        if (!SCHEME.matcher(location).lookingAt()) {
            origin.warn(
                    "is a relative path, and is looked for in the container's working folder: stoker submit --upload sends a file from your disk");
        } else if (!isUri(location)) {
            origin.warn("is not a valid URL, and is passed to the driver as typed: is there a part left to fill in?");
        }
        return location;
    }

    private static String local(String path, Field origin) {
        if (isUri("local://" + path)) {
            return "local://" + path;
        }
        int alias = path.lastIndexOf('#');
        try {
            return alias < 0
                    ? new URI("local", "", path, null, null).toString()
                    : new URI("local", "", path.substring(0, alias), null, path.substring(alias + 1)).toString();
        } catch (URISyntaxException e) {
            origin.fault("is not a valid path");
            return path;
        }
    }

    private static boolean isUri(String text) {
        try {
            return new URI(text).isAbsolute();
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
