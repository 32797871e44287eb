package dev.stoker.gateway.watch;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.gateway.readmodel.StatusChange;

/** What one stream of server-sent events says. */
interface Feed {

    /** The next bytes to write; none when there is nothing to say. It is called on one thread at a time. */
    byte[] next(boolean heartbeat);

    /** Whether there may be more to say after this change. It must return at once. */
    boolean offer(StatusChange change);

    /** The same for an event. */
    default boolean offer(ApplicationEvent event) {
        return false;
    }
}
