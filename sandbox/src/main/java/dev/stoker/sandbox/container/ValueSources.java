package dev.stoker.sandbox.container;

import dev.stoker.sandbox.container.CannotStartException.Obstacle;
import dev.stoker.sandbox.container.PodData.Kind;
import dev.stoker.sandbox.process.Ports;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceFieldSelector;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a container's variables and volumes can refer to: ConfigMaps, Secrets and the pod's own fields. */
final class ValueSources {
    private static final Pattern MAP_ENTRY = Pattern.compile("metadata\\.(labels|annotations)\\['(.*)']");

    private final Pod pod;
    private final Container container;
    private final PodData data;
    private final Map<String, Optional<Map<String, byte[]>>> known = new HashMap<>();

    ValueSources(Pod pod, Container container, PodData data) {
        this.pod = pod;
        this.container = container;
        this.data = data;
    }

    Map<String, byte[]> entries(Kind kind, String name, @Nullable Boolean optional, Obstacle obstacle) {
        Optional<Map<String, byte[]>> found = known.computeIfAbsent(
                describe(kind, name),
                unread -> data.read(kind, pod.getMetadata().getNamespace(), name));
        if (found.isEmpty() && !Objects.equals(optional, true)) {
            throw new CannotStartException(obstacle, describe(kind, name) + " not found");
        }
        return found.orElse(Map.of());
    }

    Optional<byte[]> entry(Kind kind, String name, String key, @Nullable Boolean optional, Obstacle obstacle) {
        byte[] value = entries(kind, name, optional, obstacle).get(key);
        if (value == null && !Objects.equals(optional, true)) {
            throw new CannotStartException(obstacle, "couldn't find key " + key + " in " + describe(kind, name));
        }
        return Optional.ofNullable(value);
    }

    String field(String path) {
        ObjectMeta metadata = pod.getMetadata();
        Matcher entry = MAP_ENTRY.matcher(path);
        if (entry.matches()) {
            return (entry.group(1).equals("labels") ? metadata.getLabels() : metadata.getAnnotations())
                    .getOrDefault(entry.group(2), "");
        }
        return switch (path) {
            case "metadata.name" -> metadata.getName();
            case "metadata.namespace" -> metadata.getNamespace();
            case "metadata.uid" -> metadata.getUid();
            case "metadata.labels" -> lines(metadata.getLabels());
            case "metadata.annotations" -> lines(metadata.getAnnotations());
            case "spec.nodeName" -> pod.getSpec().getNodeName();
            case "spec.serviceAccountName" ->
                Objects.requireNonNullElse(pod.getSpec().getServiceAccountName(), "default");
            case "status.podIP", "status.podIPs", "status.hostIP", "status.hostIPs" -> Ports.LOOPBACK;
            default -> throw CannotStartException.unsupported("A pod has no field " + path + ".");
        };
    }

    /** Such as {@code limits.memory}, in units of the divisor and rounded up; 0 where it is not set. */
    String resource(ResourceFieldSelector selector) {
        ResourceRequirements all = Objects.requireNonNullElseGet(container.getResources(), ResourceRequirements::new);
        String path = selector.getResource();
        Quantity amount = (path.startsWith("limits.") ? all.getLimits() : all.getRequests())
                .getOrDefault(path.substring(path.indexOf('.') + 1), new Quantity("0"));
        BigDecimal divisor = selector.getDivisor() == null
                ? BigDecimal.ZERO
                : selector.getDivisor().getNumericalAmount();
        return amount.getNumericalAmount()
                .divide(divisor.signum() == 0 ? BigDecimal.ONE : divisor, 0, RoundingMode.CEILING)
                .toPlainString();
    }

    private static String lines(Map<String, String> entries) {
        return new TreeMap<>(entries)
                .entrySet().stream()
                        .map(entry -> entry.getKey() + "=\"" + entry.getValue() + "\"")
                        .collect(Collectors.joining("\n"));
    }

    private static String describe(Kind kind, String name) {
        return kind.name().toLowerCase(Locale.ROOT) + " \"" + name + "\"";
    }
}
