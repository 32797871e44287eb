package dev.stoker.service;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;
import java.util.Set;

/**
 * What a manifest may ask of the Services, Ingresses and routes in front of its driver, for the gateway and gc. In each
 * list {@code *} alone matches anything, and as a part of an entry anything but a dot or a slash.
 */
@ConfigMapping(prefix = "stoker.exposure")
public interface ExposureConfig {
    /** The types of Service besides {@code ClusterIP}, such as {@code NodePort,LoadBalancer}. Absent: none. */
    Optional<Set<String>> serviceTypes();

    /**
     * The hosts of Ingresses and routes, such as {@code *.{{$appNamespace}}.spark.example.com}. Absent: none, so only
     * {@code stoker.submitter.ingress-url-format} gives a driver an Ingress.
     */
    Optional<Set<String>> hosts();

    /** The Ingress classes that a manifest may choose. Absent: none, so all get {@code stoker.submitter.ingress-class}. */
    Optional<Set<String>> ingressClasses();

    /** The keys of annotations. A key without a dot or a slash is always allowed. */
    @WithDefault("prometheus.io/*")
    Optional<Set<String>> annotations();

    /** The namespaces in which a manifest may ask for any Service, Ingress or route. Absent: none. */
    Optional<Set<String>> unrestrictedNamespaces();
}
