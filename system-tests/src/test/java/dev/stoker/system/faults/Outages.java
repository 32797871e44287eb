package dev.stoker.system.faults;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** For each kind of outage, the times from its start until new applications had run through in all partitions. */
final class Outages {
    private final Load load;
    private final Map<String, List<Duration>> times = new ConcurrentSkipListMap<>();

    Outages(Load load) {
        this.load = load;
    }

    /** Returns once work has resumed. */
    void measure(String what, Runnable strike) {
        long start = System.nanoTime();
        strike.run();
        load.probe();
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        times.computeIfAbsent(what, unused -> new CopyOnWriteArrayList<>()).add(took);
        System.out.printf("       %s: work resumed after %.1f s%n", what, took.toMillis() / 1000.0);
    }

    void print() {
        System.out.println("| Outage | Times | Longest until work resumed |\n|---|---|---|");
        times.forEach((what, all) -> System.out.printf(
                "| %s | %d | %.1f s |%n", what, all.size(), Collections.max(all).toMillis() / 1000.0));
    }
}
