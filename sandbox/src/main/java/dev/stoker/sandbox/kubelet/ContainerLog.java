package dev.stoker.sandbox.kubelet;

import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/** A container's log, which grows as long as the container is running. */
public record ContainerLog(Path file, BooleanSupplier running) {}
