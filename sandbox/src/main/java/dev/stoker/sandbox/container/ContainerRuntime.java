package dev.stoker.sandbox.container;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Path;

/** Makes a container into a program of this machine. */
@FunctionalInterface
public interface ContainerRuntime {
    /**
     * Writes the container's files into the pod's folder, and returns its program, not yet started.
     *
     * @throws CannotStartException with the reason, if it cannot start now or ever
     */
    ProcessBuilder prepare(Pod pod, Container container, Path folder) throws IOException;

    /** Frees what {@link #prepare} reserved for a pod whose program has ended or will never start. */
    default void release(Pod pod) {}
}
