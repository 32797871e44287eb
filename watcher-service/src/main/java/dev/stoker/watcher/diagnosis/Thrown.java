package dev.stoker.watcher.diagnosis;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One exception in a trace's chain of causes, while its lines are read. */
final class Thrown {
    private static final int MAX_OWNERS = 20;

    final String type;
    String message;

    /** The innermost frame of the user's Python code that led here. */
    final @Nullable String pythonLocation;

    /** The innermost JVM frame of each owner. */
    private final Map<String, String> locations = new LinkedHashMap<>();

    private @Nullable String outermostOwner;

    Thrown(String type, String message, @Nullable String pythonLocation) {
        this.type = type;
        this.message = message;
        this.pythonLocation = pythonLocation;
    }

    void add(Frames.JvmFrame frame) {
        outermostOwner = frame.owner();
        if (locations.size() < MAX_OWNERS) {
            locations.putIfAbsent(frame.owner(), frame.location());
        }
    }

    /** Of the main thread's exception, that is who wrote {@code main}. */
    Optional<String> outermostOwner() {
        return Optional.ofNullable(outermostOwner);
    }

    Optional<String> locationIn(String owner) {
        return Optional.ofNullable(locations.get(owner));
    }
}
