package dev.stoker.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.spec.document.Spelling;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.config.EnvConfigSource;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jboss.logging.Logger;

/**
 * Warns at the start of each {@code stoker.*} setting that no service reads. It stops nothing, since a later release's
 * setting is unknown too while an upgrade rolls.
 *
 * <p>All four services may share one set of settings, so each has to know the others' names. They come from the settings
 * reference, which the build packs into this jar and holds to the {@code @ConfigMapping} interfaces.
 */
@Singleton
class UnknownSettings {
    private static final Logger LOG = Logger.getLogger(UnknownSettings.class);
    private static final Pattern ROW = Pattern.compile("(?m)^\\| `(stoker\\.[a-z0-9.-]+)` \\| (map)?");

    /** What Kubernetes sets for each Service whose name begins with stoker. */
    private static final Pattern SERVICE_LINK = Pattern.compile(
            "STOKER(_\\w+)?_(SERVICE_HOST|SERVICE_PORT(_\\w+)?|PORT(_\\d+_(TCP|UDP|SCTP)(_PROTO|_PORT|_ADDR)?)?)");

    /** What the command line, the sandbox and the tests read, and a service inherits from their shell. */
    private static final Pattern OTHER_PROGRAMS = Pattern.compile(
            "STOKER_(CA|DEBUG|NAMESPACE|NO_BUILD|REQUIRE_TOOLS|SCHEDULED_TIME|SERVER|TOKEN|(SANDBOX|TEST)_\\w+)"
                    + "|stoker\\.(kubeconfig|overlay|root)");

    private final List<String> names = new ArrayList<>();
    private final List<String> maps = new ArrayList<>();

    UnknownSettings() {
        try (InputStream reference = UnknownSettings.class.getResourceAsStream("settings.md")) {
            ROW.matcher(new String(Objects.requireNonNull(reference).readAllBytes(), UTF_8))
                    .results()
                    .forEach(row -> (row.group(2) == null ? names : maps).add(row.group(1)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void report(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) StartupEvent event, Config config) {
        warnings(config.getConfigSources()).forEach(LOG::warn);
    }

    /** They never quote a value, which may be secret. */
    List<String> warnings(Iterable<ConfigSource> sources) {
        Set<String> warnings = new TreeSet<>();
        for (ConfigSource source : sources) {
            // The environment also lists a guess at the property behind each variable.
            boolean variables = source instanceof EnvConfigSource;
            for (String name : source.getPropertyNames()) {
                if (name.startsWith(variables ? "STOKER_" : "stoker.")) {
                    check(name, variables ? UnknownSettings::variable : UnaryOperator.identity())
                            .ifPresent(warnings::add);
                }
            }
        }
        return List.copyOf(warnings);
    }

    private Optional<String> check(String written, UnaryOperator<String> spelling) {
        // A list may be given item by item.
        String name = written.replaceFirst("(\\[\\d+]|_\\d+_)$", "");
        if (SERVICE_LINK.matcher(written).matches()
                || OTHER_PROGRAMS.matcher(written).matches()
                || names.stream().map(spelling).anyMatch(name::equals)
                || maps.stream().map(map -> spelling.apply(map + ".")).anyMatch(name::startsWith)) {
            return Optional.empty();
        }
        List<String> known = Stream.concat(names.stream(), maps.stream().map(map -> map + ".KEY"))
                .map(spelling)
                .toList();
        return Spelling.nearest(name, known)
                .map(nearest -> "The setting " + written + " is unknown and has no effect. The nearest known one is "
                        + nearest + ".");
    }

    private static String variable(String property) {
        return property.replaceAll("\\W", "_").toUpperCase(Locale.ROOT);
    }
}
