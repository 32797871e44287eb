package dev.stoker.connectors.kubernetes;

import dev.stoker.service.StokerConfig;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** Starts informers, and knows for the readiness check how the open ones fare. */
@Singleton
public class Informers {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final KubernetesClient client;
    private final Set<String> namespaces;
    private final List<Informer> open = new CopyOnWriteArrayList<>();

    @Inject
    Informers(KubernetesClient client, StokerConfig config) {
        this(client, config.namespaces().orElse(Set.of()));
    }

    /** With no namespaces, informers follow the whole cluster; with some, they need no cluster-wide right. */
    public Informers(KubernetesClient client, Set<String> namespaces) {
        this.client = ApiCalls.withoutRetries(client, TIMEOUT);
        this.namespaces = namespaces;
    }

    /** Returns at once, whether or not the API server is there. Needs the verbs list and watch. */
    public <T extends HasMetadata> Informer start(Watched<T> watched, Informer.Listener<T> listener) {
        Object listenerLock = new Object();
        List<ListAndWatch<T>> loops = new ArrayList<>();
        if (namespaces.isEmpty()) {
            loops.add(new ListAndWatch<>(client, watched, null, new KnownVersions<>(listener, listenerLock)));
        }
        for (String namespace : namespaces) {
            loops.add(new ListAndWatch<>(client, watched, namespace, new KnownVersions<>(listener, listenerLock)));
        }
        Informer informer = new Informer(loops);
        open.removeIf(Informer::isClosed);
        open.add(informer);
        loops.forEach(ListAndWatch::start);
        return informer;
    }

    /** The trouble of the first open informer that has any. */
    public Optional<String> trouble() {
        return open.stream()
                .filter(informer -> !informer.isClosed())
                .flatMap(informer -> informer.trouble().stream())
                .findFirst();
    }

    @PreDestroy
    void stop() {
        open.forEach(Informer::close);
    }
}
