package dev.stoker.spec;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A manifest that cannot run, with every fault and every warning that was found. */
public final class InvalidManifestException extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient List<Fault> faults;
    private final transient List<Fault> warnings;
    private final boolean tooLarge;
    private final @Nullable String namespace;
    private final @Nullable String name;

    /** A refusal without warnings. */
    public InvalidManifestException(
            List<Fault> faults, boolean tooLarge, @Nullable String namespace, @Nullable String name) {
        this(faults, List.of(), tooLarge, namespace, name);
    }

    public InvalidManifestException(
            List<Fault> faults,
            List<Fault> warnings,
            boolean tooLarge,
            @Nullable String namespace,
            @Nullable String name) {
        super(faults.stream().map(Fault::describe).collect(Collectors.joining("; ")), null, false, false);
        this.faults = List.copyOf(faults);
        this.warnings = List.copyOf(warnings);
        this.tooLarge = tooLarge;
        this.namespace = namespace;
        this.name = name;
    }

    public List<Fault> faults() {
        return faults;
    }

    /** What would not have kept it from running, as far as the reader got. */
    public List<Fault> warnings() {
        return warnings;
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
