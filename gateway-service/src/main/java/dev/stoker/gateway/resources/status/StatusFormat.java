package dev.stoker.gateway.resources.status;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.model.SparkObject;
import java.time.Instant;

/** The status format of one operator. All that it writes is valid under that operator's own CRD. */
interface StatusFormat {

    /** Whether it waits for a place in a queue. */
    static boolean isQueued(ApplicationStatus application) {
        QueuePlace place = application.queue();
        return place != null && place.admittedAt() == null && application.state() == State.ACCEPTED;
    }

    CurrentStatus current(SparkObject object);

    /**
     * The same application always gives the same status, so that an unchanged one is never written.
     *
     * @param notice something wrong that the application does not know of; may be empty
     */
    ObjectNode of(SparkObject object, ApplicationStatus application, String notice);

    /** The object's present status, carried on to this end. */
    ObjectNode ended(SparkObject object, TerminalStatus terminal);

    /** The object's present status, carried on to say that a driver exists which gc does not know of. */
    ObjectNode inherited(SparkObject object, String pod, boolean running, Instant now);

    /** Puts a message into a status, and leaves its state as it is. */
    ObjectNode withMessage(ObjectNode status, String message, Instant now);
}
