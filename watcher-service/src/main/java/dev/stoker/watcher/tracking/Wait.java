package dev.stoker.watcher.tracking;

import java.time.Duration;

/** A wait that begins when it is first asked about, and happens once. */
final class Wait {
    private boolean begun;
    private boolean over;

    /** The first call starts the wait; {@code then} runs when it is over. */
    boolean isOver(Loop loop, Duration length, Runnable then) {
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
