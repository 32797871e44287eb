package dev.stoker.connectors.kubernetes;

import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Follows one kind of object in all of the installation's namespaces, until it is closed. It caches no object. */
public final class Informer implements AutoCloseable {

    /**
     * Hears of every object, and of every change in order. Calls come one at a time on the informer's threads, and
     * may block. A call that throws is made again, with the object's latest state.
     */
    public interface Listener<T extends HasMetadata> {

        /** A new or changed object. The same version is not told twice. */
        void onChanged(T object);

        /**
         * The object is gone. One that was replaced under its name is told here before its successor.
         *
         * @param last its final state; absent where it went while no watch was open, so that its end is unknown
         */
        void onDeleted(String namespace, String name, String uid, @Nullable T last);
    }

    private final List<? extends ListAndWatch<?>> loops;
    private final CompletableFuture<Void> synced;
    private volatile boolean closed;

    Informer(List<? extends ListAndWatch<?>> loops) {
        this.loops = loops;
        this.synced =
                CompletableFuture.allOf(loops.stream().map(ListAndWatch::synced).toArray(CompletableFuture<?>[]::new));
    }

    /** Completes once the listener has had a consistent list of every namespace; not while their kind is missing. */
    public CompletableFuture<Void> synced() {
        return synced;
    }

    /** Why changes may be going unheard now, if they may. */
    public Optional<String> trouble() {
        return loops.stream().flatMap(loop -> loop.trouble().stream()).findFirst();
    }

    boolean isClosed() {
        return closed;
    }

    /** Returns at once: a call to the listener that has begun may still end after it. */
    @Override
    public void close() {
        closed = true;
        loops.forEach(ListAndWatch::stop);
    }
}
