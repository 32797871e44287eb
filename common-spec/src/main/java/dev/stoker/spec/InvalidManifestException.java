package dev.stoker.spec;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A manifest that cannot run, with every fault that was found. */
public final class InvalidManifestException extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient List<Fault> faults;
    private final boolean tooLarge;
    private final @Nullable String namespace;
    private final @Nullable String name;

    public InvalidManifestException(
            List<Fault> faults, boolean tooLarge, @Nullable String namespace, @Nullable String name) {
        super(faults.stream().map(Fault::describe).collect(Collectors.joining("; ")), null, false, false);
        this.faults = List.copyOf(faults);
        this.tooLarge = tooLarge;
        this.namespace = namespace;
        this.name = name;
    }

    public List<Fault> faults() {
        return faults;
    }

    /** Whether it was refused for its size alone. */
    public boolean tooLarge() {
        return tooLarge;
    }

    /** The application's namespace, where the reader got far enough to know it. */
    public @Nullable String namespace() {
        return namespace;
    }

    /** The application's name, where the reader got far enough to know it. */
    public @Nullable String name() {
        return name;
    }
}
