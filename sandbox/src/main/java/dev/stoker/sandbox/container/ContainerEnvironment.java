package dev.stoker.sandbox.container;

import static dev.stoker.sandbox.container.CannotStartException.Obstacle.ENVIRONMENT;

import dev.stoker.sandbox.container.PodData.Kind;
import io.fabric8.kubernetes.api.model.ConfigMapEnvSource;
import io.fabric8.kubernetes.api.model.ConfigMapKeySelector;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvFromSource;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.EnvVarSource;
import io.fabric8.kubernetes.api.model.SecretEnvSource;
import io.fabric8.kubernetes.api.model.SecretKeySelector;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A container's environment, by the kubelet's rules. */
final class ContainerEnvironment {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\$|\\$\\(([^)]*)\\)");

    private ContainerEnvironment() {}

    static Map<String, String> of(Container container, ValueSources references) {
        Map<String, String> variables = new LinkedHashMap<>();
        for (EnvFromSource source : container.getEnvFrom()) {
            String prefix = Objects.requireNonNullElse(source.getPrefix(), "");
            entries(source, references).forEach((name, value) -> variables.put(prefix + name, text(value)));
        }
        for (EnvVar variable : container.getEnv()) {
            Optional<String> value = variable.getValueFrom() == null
                    ? Optional.of(expand(Objects.requireNonNullElse(variable.getValue(), ""), variables))
                    : lookUp(variable.getValueFrom(), references);
            value.ifPresent(found -> variables.put(variable.getName(), found));
        }
        return variables;
    }

    /** Turns {@code $(NAME)} into its value and {@code $$} into {@code $}; an unknown name stays as it is. */
    static String expand(String text, Map<String, String> variables) {
        return REFERENCE
                .matcher(text)
                .replaceAll(match -> Matcher.quoteReplacement(
                        match.group(1) == null ? "$" : variables.getOrDefault(match.group(1), match.group())));
    }

    private static Map<String, byte[]> entries(EnvFromSource source, ValueSources references) {
        ConfigMapEnvSource configMap = source.getConfigMapRef();
        if (configMap != null) {
            return references.entries(Kind.CONFIGMAP, configMap.getName(), configMap.getOptional(), ENVIRONMENT);
        }
        SecretEnvSource secret = source.getSecretRef();
        return references.entries(Kind.SECRET, secret.getName(), secret.getOptional(), ENVIRONMENT);
    }

    private static Optional<String> lookUp(EnvVarSource source, ValueSources references) {
        if (source.getFieldRef() != null) {
            return Optional.of(references.field(source.getFieldRef().getFieldPath()));
        }
        if (source.getResourceFieldRef() != null) {
            return Optional.of(references.resource(source.getResourceFieldRef()));
        }
        ConfigMapKeySelector configMap = source.getConfigMapKeyRef();
        if (configMap != null) {
            return references
                    .entry(
                            Kind.CONFIGMAP,
                            configMap.getName(),
                            configMap.getKey(),
                            configMap.getOptional(),
                            ENVIRONMENT)
                    .map(ContainerEnvironment::text);
        }
        SecretKeySelector secret = source.getSecretKeyRef();
        return references
                .entry(Kind.SECRET, secret.getName(), secret.getKey(), secret.getOptional(), ENVIRONMENT)
                .map(ContainerEnvironment::text);
    }

    private static String text(byte[] value) {
        return new String(value, StandardCharsets.UTF_8);
    }
}
