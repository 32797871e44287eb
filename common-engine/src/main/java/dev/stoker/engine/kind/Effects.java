package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectKey;
import java.time.Instant;

/** What a kind's controller can know and do besides returning a state. All of it is committed with that state, or none. */
public interface Effects {
    int MAX_CHILDREN = 1000;

    ObjectKey key();

    Instant now();

    /** Whether that time has come. If not, the controller is called again then. Ask in every call, whatever its trigger. */
    boolean reached(Instant time);

    /** Adds a line to the object's history. */
    void event(String reason, String message, boolean warning);

    /** Answers a {@link Trigger.Action} with a conflict. Return the state as it was. */
    void refuse(String why);

    /**
     * Creates an object that belongs to this one, and is deleted with it.
     *
     * @return false, and nothing is done, if it has {@link #MAX_CHILDREN} already or one of that key
     */
    boolean createChild(ObjectKey child, JsonNode manifest);

    void deleteChild(ObjectKey child);

    /** Sends a value's JSON to another object, exactly once. One that does not exist then never hears of it. */
    void send(ObjectKey to, Object body);
}
