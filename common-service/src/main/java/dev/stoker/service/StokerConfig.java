package dev.stoker.service;

import dev.stoker.spec.ReaderSettings;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Settings that all services of one installation must agree on, and a replica's own name and folder. */
@ConfigMapping(prefix = "stoker")
public interface StokerConfig {

    /** Starts the name of every topic and consumer group. */
    @WithDefault("stoker.")
    String topicPrefix();

    /** Marks this installation's pods and Leases. Installations that share a cluster need different names. */
    @WithDefault("stoker")
    String installation();

    /** Partitions of each topic that Stoker creates. */
    @WithDefault("4")
    int partitions();

    /** Replicas of each topic that Stoker creates. Absent: 3, or the number of brokers if that is smaller. */
    Optional<Short> replicationFactor();

    /** The namespaces in which applications may run. Absent: all. */
    Optional<Set<String>> namespaces();

    /** This replica's name, unique within its service. Kept across a restart, it lets work resume without a wait. */
    @WithDefault("${HOSTNAME:local}")
    String replica();

    /** Where the Leases of the watcher and the gateway live. */
    @WithDefault("default")
    String leaseNamespace();

    /** A folder for this replica alone. All in it is rebuilt from Kafka, so it may be wiped. */
    @WithDefault("${java.io.tmpdir}/stoker-${quarkus.application.name:service}")
    String dataDir();

    /** The image for a manifest that names none. */
    @WithDefault(ReaderSettings.DEFAULT_IMAGE)
    String defaultImage();

    /** Images by Spark version, as {@code 3.5=apache/spark:3.5.7,4.0=…}, for a manifest that names no image. */
    Optional<List<String>> imagesByVersion();
}
