package dev.stoker.watcher;

import dev.stoker.events.Launch;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The launches topic, from its beginning. */
interface LaunchFeed {

    /** Called on any one thread, in the topic's order. */
    interface Listener {
        /** The launch is absent once it is erased. */
        void onLaunch(String key, @Nullable Launch launch);

        /** Topics were lost or replaced, and the listener has had the launches again. Reports may be lost too. */
        void onRecovered();
    }

    /** Completes once the listener has had all that was there at the start, and goes on until shutdown. */
    CompletableFuture<Void> follow(Listener listener);

    /** Completes once the listener has had all that was written before this call. */
    CompletableFuture<Void> catchUp();
}
