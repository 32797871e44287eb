package dev.stoker.gc.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.prometheus.client.CollectorRegistry;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The metrics of this replica's decisions. Kafka commits each decision once, on one replica, and only then does it count. So the
 * replicas' series add up, and a decision that is aborted and made again counts once.
 */
public final class GcMetrics {
    private final LiveTotals live = new LiveTotals();
    private final Set<PartitionMetrics> partitions = ConcurrentHashMap.newKeySet();
    private final KubeflowLabels labels;
    private final KubeflowMetrics kubeflow;
    private final StokerMetrics own;

    public GcMetrics(MeterRegistry meters, CollectorRegistry prometheus, KubeflowMetricsConfig config) {
        this.labels = new KubeflowLabels(config.labels().orElse(List.of()), config.maxLabelSets());
        this.kubeflow = new KubeflowMetrics(config, labels, live);
        this.own = new StokerMetrics(meters, live);
        prometheus.register(kubeflow);
    }

    /**
     * Starts counting for a partition that this replica has taken over.
     *
     * @param restoredAt now, if its state comes straight from a backup
     */
    public PartitionMetrics open(@Nullable Instant restoredAt) {
        LiveCounts counts = new LiveCounts(labels);
        PartitionMetrics partition = new PartitionMetrics(own, kubeflow, counts, restoredAt, closed -> {
            partitions.remove(closed);
            live.remove(counts);
        });
        partitions.add(partition);
        live.add(counts);
        return partition;
    }

    /** For the stream thread, whose one transaction holds the decisions of all its partitions. */
    public void committed() {
        partitions.forEach(PartitionMetrics::committed);
    }
}
