package dev.stoker.gc.metrics;

import dev.stoker.events.ApplicationStatus;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One partition's share of the gauges: the applications that it held when it came to this replica, plus the changes since.
 * Additions commute, so the first can be counted on another thread while the changes come in.
 */
final class LiveCounts {
    /** @param labels the values of kubeflow's labels */
    record Key(Activity activity, List<String> labels) {}

    private final KubeflowLabels labels;
    private final Map<Key, Integer> counts = new HashMap<>();
    private boolean complete;

    LiveCounts(KubeflowLabels labels) {
        this.labels = labels;
    }

    /** In one step, so that no scrape sees an application twice or not at all. Either status may be absent. */
    synchronized void replace(@Nullable ApplicationStatus before, @Nullable ApplicationStatus after) {
        if (before != null) {
            add(before, -1);
        }
        if (after != null) {
            add(after, 1);
        }
    }

    synchronized void complete() {
        complete = true;
    }

    /** Empty until it is complete, since a change alone may be negative. */
    synchronized Map<Key, Integer> read() {
        return complete ? Map.copyOf(counts) : Map.of();
    }

    private void add(ApplicationStatus application, int sign) {
        for (Activity activity : Activity.values()) {
            int amount = activity.of(application);
            if (amount != 0) {
                counts.merge(new Key(activity, labels.of(application)), sign * amount, Integer::sum);
            }
        }
    }
}
