package dev.stoker.spec;

import java.util.Set;

/**
 * What the administrator lets a manifest ask of the Services, Ingresses and routes in front of its driver. Stoker creates
 * them with its own rights, which the manifest's author may lack.
 *
 * <p>Each set holds patterns. {@code *} alone matches anything, and as a part of a pattern anything but a dot or a slash.
 *
 * @param hosts may also hold {@code {{$appName}}} and {@code {{$appNamespace}}}
 * @param annotations keys with a domain; those without one are the user's own, and always allowed
 * @param unrestrictedNamespaces where none of this is checked
 */
public record ExposurePolicy(
        Set<String> serviceTypes,
        Set<String> hosts,
        Set<String> ingressClasses,
        Set<String> annotations,
        Set<String> unrestrictedNamespaces) {
    /** For a reader that creates nothing, and leaves the verdict to the server. */
    public static final ExposurePolicy UNRESTRICTED =
            new ExposurePolicy(Set.of(), Set.of(), Set.of(), Set.of(), Set.of("*"));

    public ExposurePolicy {
        serviceTypes = Set.copyOf(serviceTypes);
        hosts = Set.copyOf(hosts);
        ingressClasses = Set.copyOf(ingressClasses);
        annotations = Set.copyOf(annotations);
        unrestrictedNamespaces = Set.copyOf(unrestrictedNamespaces);
    }
}
