package dev.stoker.spec.files;

import dev.stoker.spec.Upload;
import dev.stoker.spec.document.Findings;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that a manifest names by a path, and the upload that brings some of them, each under its name alone. */
public final class UserFiles {
    private static final Pattern FILE_URI = Pattern.compile("(?i)^file:(//(localhost)?(?=/))?");

    private final Set<String> paths = new LinkedHashSet<>();
    private final Set<String> uploaded = new HashSet<>();
    private final Set<String> unnamed = new TreeSet<>();

    public void add(Upload upload) {
        upload.files().forEach(file -> uploaded.add(file.name()));
        unnamed.addAll(uploaded);
    }

    /** Each location of a list with commas. */
    public String locateAll(String list) {
        return Stream.of(list.split(",", -1)).map(item -> locate(item.strip())).collect(Collectors.joining(","));
    }

    /** The path in the driver of a file that was uploaded; any other location as it is. */
    public String locate(String location) {
        Matcher uri = FILE_URI.matcher(location);
        boolean fileUri = uri.find();
        if (location.isEmpty()
                || location.equals(FileLocations.NO_FILE)
                || (!fileUri && FileLocations.SCHEME.matcher(location).lookingAt())) {
            return location;
        }
        String rest = location.substring(fileUri ? uri.end() : 0);
        int alias = rest.contains("#") ? rest.lastIndexOf('#') : rest.length();
        String path = fileUri ? decoded(rest.substring(0, alias)) : rest.substring(0, alias);
        String name = Upload.nameOf(path);
        if (!path.equals(Upload.FOLDER + "/" + name)) {
            paths.add(path);
        }
        unnamed.remove(name);
        return uploaded.contains(name) ? Upload.FOLDER + "/" + name + rest.substring(alias) : location;
    }

    /** The paths so far, without {@code file:} and without the alias of an archive. */
    public List<String> paths() {
        return List.copyOf(paths);
    }

    public void reportUnnamed(Findings findings) {
        for (String name : unnamed) {
            findings.warn(
                    UploadReader.FIELD,
                    "the manifest names no path that ends in " + Findings.brief(name)
                            + ", so only the driver has that file, in " + Upload.FOLDER,
                    0);
        }
    }

    private static String decoded(String path) {
        try {
            return Objects.requireNonNullElse(new URI(path).getPath(), path);
        } catch (URISyntaxException notEncoded) {
            return path;
        }
    }
}
