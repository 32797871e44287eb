package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.Preemption;
import dev.stoker.events.RequestAnswered;

/**
 * Tells what the read model learns after its rebuild, once queries show it. To miss nothing: subscribe, wait for
 * {@link Applications#caughtUp()}, then query.
 */
public interface Changes {

    Subscription subscribe(Listener listener);

    /**
     * Called on the threads that write the read model, so it must return at once. Each kind of call keeps an
     * application's order; an event may come just before or after the status that it belongs to.
     */
    interface Listener {
        default void onStatus(StatusChange change) {}

        default void onEvent(ApplicationEvent event) {}

        default void onPreemption(Preemption preemption) {}

        default void onAnswer(RequestAnswered answer) {}

        /** The topics have changed, and the model is rebuilt. Nobody is told how the new one differs. */
        default void onReset() {}
    }

    /** Closing it ends the calls. */
    interface Subscription extends AutoCloseable {
        @Override
        void close();
    }
}
