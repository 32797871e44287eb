package dev.stoker.sandbox.container;

import java.util.Map;
import java.util.Optional;

/** The ConfigMaps and Secrets that pods refer to. */
@FunctionalInterface
public interface PodData {
    /** The two kinds of object that hold data. */
    enum Kind {
        CONFIGMAP,
        SECRET
    }

    /** An object's decoded entries, if it exists. */
    Optional<Map<String, byte[]>> read(Kind kind, String namespace, String name);
}
