package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.spec.Fault;
import java.time.Instant;

/** What a kind's controller can know and do besides returning a state. All of it is committed with that state, or none. */
public interface Effects {
    int MAX_CHILDREN = 1000;

    ObjectKey key();

    String uid();

    /** Whether a custom resource owns it, so that its spec is changed with kubectl alone. */
    boolean isCustomResource();

    Instant now();

    /** Whether that time has come. If not, the controller is called again then. Ask in every call, whatever its trigger. */
    boolean reached(Instant time);

    /** Adds a line to the object's history. */
    void event(String reason, String message, boolean warning);

    /** Adds to a counter among gc's metrics. */
    void count(String metric, long amount);

    /** Answers a {@link Trigger.Action} otherwise than with "taken". Only {@code DONE} may come with a change of state. */
    void answer(Result result, String message);

    /** Answers a {@link Trigger.Action} of which a parameter is wrong. */
    void reject(Fault fault);

    /**
     * Creates an object that belongs to this one, and is deleted with it.
     *
     * @param occasion asking again for the same one creates no second object, even if the first is gone
     * @return false, and nothing is done, if it has {@link #MAX_CHILDREN} others already
     */
    boolean createChild(ObjectKey child, JsonNode manifest, String occasion);

    void deleteChild(ObjectKey child);

    /** Sends a value's JSON to another object, exactly once. One that does not exist then never hears of it. */
    void send(ObjectKey to, Object body);

    /**
     * Lets every application of the namespace see a value's JSON from now on, until this object is removed. Those that
     * have not ended are woken, and each partition then answers with {@link Trigger.Swept}.
     */
    void announce(Object body);

    Entries entries();
}
