package dev.stoker.gc.metrics;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The gauges of the partitions that this replica decides on. A partition has one such replica, so their gauges add up. */
final class LiveTotals {
    private final Set<LiveCounts> partitions = ConcurrentHashMap.newKeySet();

    void add(LiveCounts partition) {
        partitions.add(partition);
    }

    void remove(LiveCounts partition) {
        partitions.remove(partition);
    }

    Map<LiveCounts.Key, Integer> read() {
        Map<LiveCounts.Key, Integer> totals = new HashMap<>();
        partitions.forEach(
                partition -> partition.read().forEach((key, count) -> totals.merge(key, count, Integer::sum)));
        return totals;
    }

    int of(Activity activity) {
        return read().entrySet().stream()
                .filter(total -> total.getKey().activity() == activity)
                .mapToInt(Map.Entry::getValue)
                .sum();
    }
}
