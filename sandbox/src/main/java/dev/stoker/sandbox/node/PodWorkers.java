package dev.stoker.sandbox.node;

import dev.stoker.sandbox.kubelet.ContainerLog;
import dev.stoker.sandbox.kubelet.LogSource;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.informers.cache.Cache;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The workers of the pods that are bound to the node. */
final class PodWorkers implements LogSource {
    private final Map<String, PodWorker> byName = new ConcurrentHashMap<>();
    private final Function<Pod, PodWorker> factory;

    PodWorkers(Function<Pod, PodWorker> factory) {
        this.factory = factory;
    }

    void update(Pod pod) {
        if (LocalNode.NAME.equals(pod.getSpec().getNodeName())) {
            byName.computeIfAbsent(Cache.metaNamespaceKeyFunc(pod), name -> factory.apply(pod))
                    .update(pod);
        }
    }

    void remove(Pod pod) {
        PodWorker worker = byName.remove(Cache.metaNamespaceKeyFunc(pod));
        if (worker != null) {
            worker.gone();
        }
    }

    Collection<PodWorker> all() {
        return byName.values();
    }

    @Override
    public Optional<ContainerLog> find(String namespace, String pod, String container) {
        return Optional.ofNullable(byName.get(Cache.namespaceKeyFunc(namespace, pod)))
                .flatMap(worker -> worker.log(container));
    }
}
