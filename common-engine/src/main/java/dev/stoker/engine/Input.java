package dev.stoker.engine;

import dev.stoker.events.ObjectKey;
import dev.stoker.spec.Fault;
import java.util.List;

/** Something that happens to one object. A controller adds the inputs of its own kind. */
public interface Input {
    ObjectKey key();

    /** One that is owed an answer, and acts once however often it is sent. */
    interface Command extends Input {
        Sender sender();

        /** About the manifest that came with it. */
        default List<Fault> warnings() {
            return List.of();
        }
    }

    /** A timer fired. It may be stale, so it only makes the controller look at the clock. */
    record Tick(ObjectKey key) implements Input {}
}
