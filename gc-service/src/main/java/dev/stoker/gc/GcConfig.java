package dev.stoker.gc;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;

/** Settings of the gc service. All its replicas should have the same. */
@ConfigMapping(prefix = "stoker.gc")
public interface GcConfig {

    /** How long a driver may take to start, where its manifest sets no limit. 0: as long as it takes, as under kubeflow's operator. */
    @WithDefault("0s")
    Duration startDeadline();

    /** How often a preempted or evicted attempt is retried, where the manifest does not say. */
    @WithDefault("10")
    long disruptionRetries();

    /** How long a finished application without a TTL stays, unless a custom resource owns it. Absent: until deleted. */
    Optional<Duration> defaultTtl();

    /** How long a driver may stay Terminating before it is forced out, which risks two drivers. Absent: for ever. */
    Optional<Duration> forceTerminationAfter();

    /**
     * Each attempt's link to the history server, such as {@code https://history.example.com/history/{{$appId}}}. It may also have
     * {@code {{$appNamespace}}} and {@code {{$appName}}}. Absent: no link.
     */
    Optional<String> historyUrlFormat();

    /** How long the decisions of a burst are gathered into one transaction. A lone decision is committed at once. */
    @WithDefault("100ms")
    Duration commitInterval();

    /** How long a replica may be silent before another takes over its applications. */
    @WithDefault("10s")
    Duration sessionTimeout();

    /** How many other replicas keep a warm copy of each partition's state, for a quick takeover. */
    @WithDefault("1")
    int standbyReplicas();

    /** Lets gc continue after its receipts changelog was deleted. Set it to the topic id that readiness reports. Absent: gc stays stopped. */
    Optional<String> acceptLoss();

    /** Memory outside the heap for all state stores together, whatever the number of applications. */
    @WithDefault("32M")
    MemorySize storeMemory();
}
