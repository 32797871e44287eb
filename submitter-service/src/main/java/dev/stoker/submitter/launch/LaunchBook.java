package dev.stoker.submitter.launch;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.events.AttemptId;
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

/** The launches that are, or may be, on the launches topic, by their application's key. */
public final class LaunchBook {
    private final Publisher publisher;
    private final Map<String, List<Launch>> launches = new ConcurrentHashMap<>();

    public LaunchBook(Publisher publisher, Collection<Launch> found) {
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
        return publisher.publish(Topic.LAUNCHES, recordKey(launch.id()), launch);
    }

    void complete(Launch begun, boolean exposed) throws Setback {
        Launch launch = new Launch(begun.id(), begun.podName(), begun.podUid(), true, exposed, begun.secrets());
        Setback.await(publisher.publish(Topic.LAUNCHES, recordKey(launch.id()), launch));
        remember(launch);
    }

    void eraseAllBut(String applicationKey, @Nullable AttemptId wanted) throws Setback {
        for (Launch launch : of(applicationKey)) {
            if (!launch.id().equals(wanted)) {
                Setback.await(publisher.publish(Topic.LAUNCHES, recordKey(launch.id()), null));
                launches.computeIfPresent(applicationKey, (key, all) -> {
                    List<Launch> rest = without(all, launch.id()).toList();
                    return rest.isEmpty() ? null : rest;
                });
            }
        }
    }

    private void remember(Launch launch) {
        launches.merge(launch.id().key().toString(), List.of(launch), (all, one) -> Stream.concat(
                        without(all, launch.id()), one.stream())
                .toList());
    }

    private static Stream<Launch> without(List<Launch> all, AttemptId id) {
        return all.stream().filter(launch -> !launch.id().equals(id));
    }
}
