package dev.stoker.watcher.tracking;

import java.time.Duration;

/** A timer that starts when it is first asked about, and fires once. */
final class OneShotTimer {
    private boolean begun;
    private boolean over;

    /** The first call starts the wait; {@code then} runs when it is over. */
    boolean isOver(EventLoop loop, Duration length, Runnable then) {
        if (!begun) {
            begun = true;
            loop.after(length, () -> {
                over = true;
                then.run();
            });
        }
        return over;
    }
}
