package dev.stoker.gc.lifecycle.model;

import dev.stoker.events.DriverOrder.UnknownDriver;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The driver pods under one application's name of whose attempts there is no record. A stored format. */
public record UnknownPods(List<Entry> entries) {
    public static final UnknownPods NONE = new UnknownPods(List.of());

    /**
     * @param version the pod's resource version
     * @param removing whether an administrator has had it removed
     */
    public record Entry(UnknownDriver driver, long version, boolean removing) {}

    public Optional<Entry> find(String podUid) {
        return entries.stream()
                .filter(entry -> entry.driver().podUid().equals(podUid))
                .findAny();
    }

    public UnknownPods with(Entry entry) {
        return new UnknownPods(Stream.concat(without(entry.driver().podUid()).entries.stream(), Stream.of(entry))
                .toList());
    }

    public UnknownPods without(String podUid) {
        return new UnknownPods(entries.stream()
                .filter(entry -> !entry.driver().podUid().equals(podUid))
                .toList());
    }
}
