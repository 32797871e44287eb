package dev.stoker.cli.kubeconfig;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import io.fabric8.kubernetes.api.model.AuthInfo;
import io.fabric8.kubernetes.api.model.AuthProviderConfig;
import io.fabric8.kubernetes.api.model.Config;
import io.fabric8.kubernetes.api.model.NamedAuthInfo;
import io.fabric8.kubernetes.api.model.NamedContext;
import io.fabric8.kubernetes.client.utils.Serialization;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;

/**
 * The kubeconfig files, merged as kubectl merges them: the first file that defines a name wins.
 *
 * <p>fabric8 parses them, but does not choose the token. Its {@code KubeConfigUtils.merge} ignores {@code tokenFile},
 * and takes the current context's token when the named context does not exist.
 */
public final class Kubeconfig {
    private static final String CURE = " Pass --token, or set STOKER_TOKEN.";

    private final Map<Path, Config> files = new LinkedHashMap<>();

    private Kubeconfig(List<Path> paths) {
        paths.forEach(path -> files.put(path, parse(path)));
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
        String userName = userOf(context != null ? context : currentContext());
        for (Map.Entry<Path, Config> file : files.entrySet()) {
            for (NamedAuthInfo user : orEmpty(file.getValue().getUsers())) {
                if (userName.equals(user.getName())) {
                    Path folder = file.getKey().toAbsolutePath().resolveSibling("");
                    return Optional.ofNullable(user.getUser())
                            .flatMap(credentials -> tokenOf(credentials, folder))
                            .orElseThrow(() -> noToken(userName));
                }
            }
        }
        throw missing("user", userName);
    }

    private String currentContext() {
        return files.values().stream()
                .flatMap(file -> text(file.getCurrentContext()).stream())
                .findFirst()
                .orElseThrow(() -> new CommandException(
                        Exit.REFUSED,
                        "The server wants a token, and there is no kubeconfig with a current context." + CURE));
    }

    private String userOf(String contextName) {
        NamedContext context = files.values().stream()
                .flatMap(file -> orEmpty(file.getContexts()).stream())
                .filter(candidate -> contextName.equals(candidate.getName()))
                .findFirst()
                .orElseThrow(() -> missing("context", contextName));
        return context.getContext() == null
                ? ""
                : text(context.getContext().getUser()).orElse("");
    }

    /** @param folder against which relative paths are resolved */
    private static Optional<String> tokenOf(AuthInfo user, Path folder) {
        Map<String, String> provider = Optional.ofNullable(user.getAuthProvider())
                .map(AuthProviderConfig::getConfig)
                .orElse(Map.of());
        return text(user.getTokenFile())
                .map(file -> read(folder.resolve(file)))
                .or(() -> text(user.getToken()))
                .or(() -> Optional.ofNullable(user.getExec()).map(exec -> CredentialPlugin.token(exec, folder)))
                .or(() -> text(provider.get("id-token")))
                .or(() -> text(provider.get("access-token")));
    }

    private static Config parse(Path file) {
        try (InputStream yaml = Files.newInputStream(file)) {
            return Objects.requireNonNullElseGet(Serialization.unmarshal(yaml, Config.class), Config::new);
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        } catch (MarkedYamlEngineException e) {
            // The parser's own messages quote the text, which may hold a token.
            String where = e.getProblemMark()
                    .map(mark -> " at line " + (mark.getLine() + 1))
                    .orElse("");
            throw CommandException.invalid(file + " is not valid YAML" + where + ".");
        } catch (RuntimeException e) {
            throw CommandException.invalid(file + " is not a valid kubeconfig.");
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        }
    }

    private static Optional<String> text(@Nullable String value) {
        return Optional.ofNullable(value).filter(text -> !text.isBlank());
    }

    /** kubectl writes an empty list as {@code null}. */
    static <T> List<T> orEmpty(@Nullable List<T> list) {
        return list == null ? List.of() : list;
    }

    private static CommandException missing(String kind, String name) {
        return new CommandException(Exit.REFUSED, "The kubeconfig has no " + kind + " named \"" + name + "\"." + CURE);
    }

    private static CommandException noToken(String user) {
        return new CommandException(
                Exit.REFUSED,
                "The kubeconfig's user \"" + user
                        + "\" has no bearer token, and Stoker cannot use a client certificate." + CURE
                        + " `kubectl create token SERVICE_ACCOUNT` makes one.");
    }
}
