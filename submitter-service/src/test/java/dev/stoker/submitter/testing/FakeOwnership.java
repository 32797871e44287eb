package dev.stoker.submitter.testing;

import dev.stoker.submitter.launch.OrderOwnership;
import java.util.concurrent.CompletableFuture;

/** Ownership that holds until a test takes it away. */
public final class FakeOwnership implements OrderOwnership {
    public boolean held = true;
    public boolean done;

    @Override
    public CompletableFuture<Void> confirm() {
        return held
                ? CompletableFuture.completedFuture(null)
                : CompletableFuture.failedFuture(new IllegalStateException("lost"));
    }

    @Override
    public CompletableFuture<Void> confirmRecently() {
        return confirm();
    }

    @Override
    public void done() {
        done = true;
    }
}
