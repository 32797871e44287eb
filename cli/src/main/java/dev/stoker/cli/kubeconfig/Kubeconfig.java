package dev.stoker.cli.kubeconfig;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.manifests.YamlFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kubeconfig files, merged as kubectl merges them: the first file that defines a name wins. */
public final class Kubeconfig {
    private static final String CURE = " Pass --token, or set STOKER_TOKEN.";

    private final List<Entry> files;

    private Kubeconfig(List<Path> paths) {
        files = paths.stream().map(path -> new Entry(path, YamlFile.read(path))).toList();
    }

    /** The given file, else those of {@code KUBECONFIG}, else {@code ~/.kube/config}. */
    public static Kubeconfig find(@Nullable Path given, Map<String, String> environment) {
        if (given != null) {
            return new Kubeconfig(List.of(given));
        }
        String listed = environment.getOrDefault("KUBECONFIG", "");
        Stream<Path> candidates = listed.isBlank()
                ? Stream.ofNullable(environment.getOrDefault("HOME", environment.get("USERPROFILE")))
                        .map(home -> Path.of(home, ".kube", "config"))
                : Arrays.stream(listed.split(File.pathSeparator)).map(Path::of);
        return new Kubeconfig(candidates.filter(Files::isRegularFile).toList());
    }

    /** The bearer token of a context's user; of the current context's where none is named. */
    public String token(@Nullable String context) {
        String name = context != null ? context : currentContext();
        String userName =
                named("contexts", "context", name).value().path("user").asText();
        Entry user = named("users", "user", userName);
        Path folder = user.file().toAbsolutePath().resolveSibling("");
        JsonNode credentials = user.value();
        JsonNode provider = credentials.path("auth-provider").path("config");
        return text(credentials.path("tokenFile"))
                .map(file -> read(folder.resolve(file)))
                .or(() -> text(credentials.path("token")))
                .or(() -> Optional.of(credentials.path("exec"))
                        .filter(JsonNode::isObject)
                        .map(exec -> CredentialPlugin.token(exec, folder)))
                .or(() -> text(provider.path("id-token")))
                .or(() -> text(provider.path("access-token")))
                .orElseThrow(() -> new CommandException(
                        Exit.REFUSED,
                        "The kubeconfig's user \"" + userName
                                + "\" has no bearer token, and Stoker cannot use a client certificate." + CURE
                                + " `kubectl create token SERVICE_ACCOUNT` makes one."));
    }

    private String currentContext() {
        return files.stream()
                .flatMap(file -> text(file.value().path("current-context")).stream())
                .findFirst()
                .orElseThrow(() -> new CommandException(
                        Exit.REFUSED,
                        "The server wants a token, and there is no kubeconfig with a current context." + CURE));
    }

    private Entry named(String list, String kind, String name) {
        for (Entry file : files) {
            for (JsonNode item : file.value().path(list)) {
                if (item.path("name").asText().equals(name)) {
                    return new Entry(file.file(), item.path(kind));
                }
            }
        }
        throw new CommandException(Exit.REFUSED, "The kubeconfig has no " + kind + " named \"" + name + "\"." + CURE);
    }

    private static Optional<String> text(JsonNode value) {
        return Optional.ofNullable(value.textValue()).filter(text -> !text.isBlank());
    }

    private static String read(Path file) {
        try {
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        }
    }

    /** A value and the file that it is in, against which its relative paths are resolved. */
    private record Entry(Path file, JsonNode value) {}
}
