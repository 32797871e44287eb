package dev.stoker.system.harness;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Waiting on conditions. The limit is generous: it ends a test that failed, and says nothing about speed. */
public final class Waits {
    public static final Duration LIMIT = Duration.ofSeconds(60);
    public static final Duration START_LIMIT = Duration.ofMinutes(4);

    private Waits() {}

    public static ConditionFactory await(String what) {
        return Awaitility.await(what)
                .atMost(LIMIT)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .pollInSameThread()
                .dontCatchUncaughtExceptions();
    }
}
