package dev.stoker.spec.exposure;

import dev.stoker.spec.ExposurePolicy;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a manifest to the {@link ExposurePolicy}. Each fault names the setting that would allow the field.
 *
 * <p>It is checked where a manifest is read, which gc does for every way in, and not where a driver is built: an
 * application that was admitted keeps its attempts when the policy or the release changes.
 */
public final class ExposureChecks {
    private static final String ANY = "*";
    private static final String CLASS_ANNOTATION = "kubernetes.io/ingress.class";

    /** Controllers copy a path into their own configuration, where a quote, a brace or a semicolon would end it. */
    private static final Pattern PLAIN_PATH = Pattern.compile("[-\\w/.~%()|$*+?^]*");

    private final ExposurePolicy policy;
    private final String namespace;
    private final String name;
    private final boolean unrestricted;

    public ExposureChecks(ExposurePolicy policy, String namespace, String name) {
        this.policy = policy;
        this.namespace = namespace;
        this.name = name;
        this.unrestricted = matches(policy.unrestrictedNamespaces(), namespace);
    }

    public void serviceType(Field field) {
        String type = field.word();
        if (type != null && !type.equalsIgnoreCase("ClusterIP") && !matches(policy.serviceTypes(), type)) {
            refuse(field, "a Service of this type reaches beyond the cluster", "the type", "service-types");
        }
    }

    public void ingressClass(Field field) {
        String chosen = field.word();
        if (chosen != null && !matches(policy.ingressClasses(), chosen)) {
            refuse(field, "the class decides who can reach the driver", "the class", "ingress-classes");
        }
    }

    /** A map of annotations. */
    public void annotations(Field map) {
        if (map.node() instanceof Node.Mapping mapping) {
            mapping.entries().keySet().forEach(key -> annotation(key.strip(), map.get(key)));
        }
    }

    public void annotation(String key, Field field) {
        if (key.equals(CLASS_ANNOTATION)) {
            ingressClass(field);
        } else if (field.present() && (key.contains(".") || key.contains("/")) && !matches(policy.annotations(), key)) {
            refuse(field, "a controller may act on this annotation with its own rights", "the key", "annotations");
        }
    }

    /** @param host absent where the field leaves it open */
    public void host(Field field, @Nullable String host) {
        List<String> allowed = policy.hosts().stream()
                .map(pattern -> pattern.replace("{{$appName}}", name).replace("{{$appNamespace}}", namespace))
                .toList();
        if (host == null && !allowed.contains(ANY)) {
            refuse(field, "without a host it would take the requests for any host", ANY, "hosts");
        } else if (host != null && !matches(allowed, host)) {
            refuse(field, "the host may be somebody else's", "a pattern for it", "hosts");
        }
    }

    /** A list of hosts. */
    public void hosts(Field list) {
        list.items().forEach(host -> host(host, host.word()));
    }

    public void path(Field field, @Nullable String path) {
        if (path != null && !PLAIN_PATH.matcher(path).matches()) {
            restricted(field, "a path may hold only letters, digits and -_/.~%()|$*+?^");
        }
    }

    /** Refuses what no setting allows by itself. */
    public void restricted(Field field, String reason) {
        refuse(field, reason, "the namespace", "unrestricted-namespaces");
    }

    private void refuse(Field field, String reason, String entry, String setting) {
        if (!unrestricted) {
            field.fault("is refused: " + reason + ". An administrator allows it by adding " + entry
                    + " to stoker.exposure." + setting);
        }
    }

    private static boolean matches(Collection<String> patterns, String text) {
        return patterns.stream()
                .anyMatch(pattern ->
                        pattern.equals(ANY) || regex(pattern).matcher(text).matches());
    }

    /** A host that is itself a wildcard covers other people's, so a star does not match a star. */
    private static Pattern regex(String pattern) {
        return Pattern.compile(
                Stream.of(pattern.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining("[-\\w]{0,63}")),
                Pattern.CASE_INSENSITIVE);
    }
}
