package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.RequestAnswered;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/**
 * Tells listeners what the read model learns after its rebuild, once queries show it. To miss nothing: subscribe, wait
 * for {@link ReadModel#caughtUp()}, then query.
 */
@Singleton
public class Changes {
    private static final Logger LOG = Logger.getLogger(Changes.class);

    private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();

    public Subscription subscribe(Listener listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    /** A listener that throws must stop neither the others nor the read model. */
    void tell(Consumer<Listener> news) {
        for (Listener listener : listeners) {
            try {
                news.accept(listener);
            } catch (RuntimeException e) {
                LOG.errorf(e, "%s failed to take a change", listener.getClass().getName());
            }
        }
    }

    /**
     * Called on the threads that write the read model, so it must return at once. Each kind of call keeps an
     * object's order; an event may come just before or after the status that it belongs to.
     */
    public interface Listener {
        /** For objects of every kind. */
        default void onStatus(StatusChange change) {}

        default void onEvent(ApplicationEvent event) {}

        default void onObjectEvent(ObjectEvent event) {}

        default void onAnswer(RequestAnswered answer) {}

        /** The topics have changed, and the model is rebuilt. Nobody is told how the new one differs. */
        default void onReset() {}
    }

    /** Closing it ends the calls. */
    public interface Subscription extends AutoCloseable {
        @Override
        void close();
    }
}
