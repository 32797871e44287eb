package dev.stoker.sandbox.kubelet;

import java.util.Optional;

/** Finds the logs of a node's containers. It must not block. */
@FunctionalInterface
public interface LogSource {
    /** Empty for a container that has not started. */
    Optional<ContainerLog> find(String namespace, String pod, String container);
}
