package dev.stoker.submitter.launch;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.Launch;
import dev.stoker.events.Topic;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The launches that are, or may be, on the launches topic, by the key of their order. */
public final class LaunchStore {
    private final Publisher publisher;
    private final Map<String, List<Launch>> launches = new ConcurrentHashMap<>();

    public LaunchStore(Publisher publisher, Collection<Launch> found) {
        this.publisher = publisher;
        found.forEach(this::remember);
    }

    /** Each attempt has its own record key, so that a late write about one cannot displace the next one's launch. */
    public static String recordKey(AttemptId id) {
        return id.key() + "/" + id.uid() + "/" + id.attempt();
    }

    public List<Launch> of(String applicationKey) {
        return launches.getOrDefault(applicationKey, List.of());
    }

    /** Forgets applications that belong to other partitions. */
    public void retainOnly(Collection<String> applicationKeys) {
        launches.keySet().retainAll(applicationKeys);
    }

    Optional<Launch> find(AttemptId id) {
        return of(id.key().toString()).stream()
                .filter(launch -> launch.id().equals(id))
                .findAny();
    }

    /** Remembers first, since a write that fails may have been made all the same. */
    CompletableFuture<Void> begin(Launch launch) {
        remember(launch);
        return publisher.publish(Topic.LAUNCHES, recordKey(launch), launch);
    }

    void complete(Launch begun, boolean exposed) throws LaunchException {
        Launch launch = new Launch(
                begun.id(),
                begun.podName(),
                begun.podUid(),
                true,
                exposed,
                begun.secrets(),
                false,
                begun.listsSecrets());
        LaunchException.await(publisher.publish(Topic.LAUNCHES, recordKey(launch), launch));
        remember(launch);
    }

    /** Has the watcher follow that pod, and notice if it goes while no watcher runs. */
    void follow(UnknownDriver driver) throws LaunchException {
        LaunchException.await(
                begin(new Launch(driver.id(), driver.podName(), driver.podUid(), true, true, List.of(), true, false)));
    }

    void eraseAllBut(String applicationKey, @Nullable AttemptId wanted) throws LaunchException {
        for (Launch launch : of(applicationKey)) {
            if (!launch.id().equals(wanted)) {
                LaunchException.await(publisher.publish(Topic.LAUNCHES, recordKey(launch), null));
                launches.computeIfPresent(applicationKey, (key, all) -> {
                    List<Launch> rest = without(all, launch.id()).toList();
                    return rest.isEmpty() ? null : rest;
                });
            }
        }
    }

    private static String recordKey(Launch launch) {
        return launch.unknown() ? orderKey(launch) : recordKey(launch.id());
    }

    private static String orderKey(Launch launch) {
        return launch.unknown()
                ? RemoveStray.keyOf(launch.id(), launch.podUid())
                : launch.id().key().toString();
    }

    private void remember(Launch launch) {
        launches.merge(
                orderKey(launch), List.of(launch), (all, one) -> Stream.concat(without(all, launch.id()), one.stream())
                        .toList());
    }

    private static Stream<Launch> without(List<Launch> all, AttemptId id) {
        return all.stream().filter(launch -> !launch.id().equals(id));
    }
}
