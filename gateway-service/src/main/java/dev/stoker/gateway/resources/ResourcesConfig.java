package dev.stoker.gateway.resources;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The gateway's handling of custom resources. */
@ConfigMapping(prefix = "stoker.resources")
public interface ResourcesConfig {

    /** Whether objects of {@code sparkoperator.k8s.io} are run. Switch it off while kubeflow's operator runs them. */
    @WithDefault("true")
    boolean kubeflow();

    /** Whether objects of {@code spark.apache.org} are run. Switch it off while Apache's operator runs them. */
    @WithDefault("true")
    boolean apache();

    /** Whether ScheduledSparkApplication objects are run. They never are while {@code kubeflow} is off. */
    @WithDefault("true")
    boolean schedules();

    /** Whether SparkQueue objects are applied. */
    @WithDefault("true")
    boolean queues();

    /** The least time between two writes of one object's status. Changes within it become one write. */
    @WithDefault("500ms")
    Duration statusInterval();

    /** How many objects are handled at once. */
    @WithDefault("16")
    int workers();
}
