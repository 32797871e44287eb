package dev.stoker.submitter.launch;

import java.util.concurrent.CompletableFuture;

/** This replica's right to act on one order. It ends when a newer order comes, or the partition goes elsewhere. */
public interface OrderOwnership {
    /** Completes once the broker, asked after this call, has said that this replica owns the order; fails otherwise. */
    CompletableFuture<Void> confirm();

    /** The same, but accepts an answer so recent that the group cannot have given up on this replica since. */
    CompletableFuture<Void> confirmRecently();

    /** The order is carried out, and a restart need not look at it again. */
    void done();
}
