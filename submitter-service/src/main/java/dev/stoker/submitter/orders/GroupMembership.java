package dev.stoker.submitter.orders;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Lets any thread ask whether this replica is still a member of its group. The proof is an offset commit, which the
 * broker refuses to a member that it has given up on. All who ask meanwhile share the next commit.
 */
final class GroupMembership {
    private final long trustNanos;
    private final LongSupplier nanoTime;
    private final Runnable wakeConsumer;
    private List<CompletableFuture<Void>> asking = new ArrayList<>();
    private long provenAt;

    /** @param trust how long a proof holds; well below the session timeout */
    GroupMembership(Duration trust, LongSupplier nanoTime, Runnable wakeConsumer) {
        this.trustNanos = trust.toNanos();
        this.nanoTime = nanoTime;
        this.wakeConsumer = wakeConsumer;
        this.provenAt = nanoTime.getAsLong() - trustNanos;
    }

    CompletableFuture<Void> prove() {
        CompletableFuture<Void> proof = new CompletableFuture<>();
        synchronized (this) {
            asking.add(proof);
        }
        wakeConsumer.run();
        return proof;
    }

    CompletableFuture<Void> proveUnlessRecent() {
        return isRecent() ? CompletableFuture.completedFuture(null) : prove();
    }

    synchronized boolean isAsked() {
        return !asking.isEmpty();
    }

    /** Runs a commit on the consumer's thread, and answers those who asked before it began. */
    void answer(BooleanSupplier commit) {
        List<CompletableFuture<Void>> asked;
        synchronized (this) {
            asked = asking;
            asking = new ArrayList<>();
        }
        long began = nanoTime.getAsLong();
        boolean proven = false;
        try {
            proven = commit.getAsBoolean();
        } finally {
            if (proven) {
                synchronized (this) {
                    provenAt = began;
                }
                asked.forEach(proof -> proof.complete(null));
            } else {
                asked.forEach(
                        proof -> proof.completeExceptionally(new IllegalStateException("no proof of membership")));
            }
        }
    }

    private synchronized boolean isRecent() {
        return nanoTime.getAsLong() - provenAt < trustNanos;
    }
}
