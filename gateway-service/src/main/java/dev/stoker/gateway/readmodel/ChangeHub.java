package dev.stoker.gateway.readmodel;

import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/** Keeps the listeners. */
@Singleton
public class ChangeHub implements Changes {

    private static final Logger LOG = Logger.getLogger(ChangeHub.class);

    private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();

    @Override
    public Subscription subscribe(Listener listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    /** A listener that throws must stop neither the others nor the read model. */
    public void tell(Consumer<Listener> news) {
        for (Listener listener : listeners) {
            try {
                news.accept(listener);
            } catch (RuntimeException e) {
                LOG.errorf(e, "%s failed to take a change", listener.getClass().getName());
            }
        }
    }
}
