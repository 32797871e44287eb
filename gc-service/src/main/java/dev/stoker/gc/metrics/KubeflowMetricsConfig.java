package dev.stoker.gc.metrics;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.List;
import java.util.Optional;

/** The metrics that gc serves under kubeflow's names. The defaults are those of kubeflow's Helm chart. */
@ConfigMapping(prefix = "stoker.kubeflow-metrics")
public interface KubeflowMetricsConfig {

    /** Starts each name, with no separator added. As {@code --metrics-prefix}. Absent: none. */
    Optional<String> prefix();

    /**
     * Up to 10 labels of applications that become labels of the metrics, whose values anyone who reaches gc can then read. As
     * {@code --metrics-labels}, so it may have {@code namespace}. Empty: none.
     */
    @WithDefault("app_type")
    Optional<List<String>> labels();

    /** How many combinations of label values get series of their own, on each replica. Further ones count as {@code Other}. */
    @WithDefault("200")
    int maxLabelSets();

    /** Up to 50 rising bounds in seconds. As {@code --metrics-job-submit-latency-buckets}. */
    @WithDefault("0.5,1,2,4,8,16,32,64,128,256")
    List<Double> submitLatencyBuckets();

    /** Up to 50 rising bounds in seconds. As {@code --metrics-job-start-latency-buckets}. */
    @WithDefault("30,60,90,120,150,180,210,240,270,300")
    List<Double> startLatencyBuckets();
}
