package dev.stoker.connectors.kafka;

import dev.stoker.service.BurstDetector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;

/**
 * Runs sends in the order in which they come: at once in a trickle, and together after a short wait in a burst. The
 * producer's own {@code linger.ms} would make the lone record wait too.
 */
final class BurstBatcher {
    private final BurstDetector bursts;
    private final Executor afterTheWait;
    private final List<Runnable> waiting = new ArrayList<>();

    BurstBatcher(BurstDetector bursts, Executor afterTheWait) {
        this.bursts = bursts;
        this.afterTheWait = afterTheWait;
    }

    /** The send must neither block nor throw. */
    synchronized void add(Runnable send) {
        if (!bursts.count() && waiting.isEmpty()) {
            send.run();
            return;
        }
        waiting.add(send);
        if (waiting.size() == 1) {
            afterTheWait.execute(this::release);
        }
    }

    private synchronized void release() {
        // By index: a send that fails at once may have its caller add another.
        for (int i = 0; i < waiting.size(); i++) {
            waiting.get(i).run();
        }
        waiting.clear();
    }
}
