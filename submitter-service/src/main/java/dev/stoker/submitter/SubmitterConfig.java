package dev.stoker.submitter;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;

/** The submitter's own settings. */
@ConfigMapping(prefix = "stoker.submitter")
public interface SubmitterConfig {
    /**
     * The URL of each Spark UI, with {@code {{$appName}}} and {@code {{$appNamespace}}}, for which an Ingress is made.
     * Absent: only a manifest that names a URL gets one.
     */
    Optional<String> ingressUrlFormat();

    /** The class of an Ingress whose manifest names none. Absent: the cluster's default. */
    Optional<String> ingressClass();

    /** How many drivers a replica creates or deletes at a time in one namespace. */
    @WithDefault("96")
    int namespaceConcurrency();

    /** The same limit for all namespaces together. Each namespace may always have one in progress, so a hanging one blocks no other. */
    @WithDefault("256")
    int concurrency();

    /** How long to wait for the API server's answer before trying again. */
    @WithDefault("15s")
    Duration requestTimeout();

    /** How long a replica may be silent before the others take its partitions. Brokers allow no less than 6 s by default. */
    @WithDefault("10s")
    Duration sessionTimeout();
}
