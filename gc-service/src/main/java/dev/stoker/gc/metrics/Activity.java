package dev.stoker.gc.metrics;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;

/** What the gauges count, and how much of it an application has. */
enum Activity {
    RUNNING,
    EXECUTOR_PENDING,
    EXECUTOR_RUNNING,
    WAITS_FOR_QUEUE,
    WAITS_FOR_RESTART,
    WAITS_FOR_POD,
    WAITS_FOR_NODE,
    WAITS_FOR_CONTAINER,
    WAITS_FOR_EXECUTORS;

    int of(ApplicationStatus application) {
        State state = application.state();
        if (state.isFinal()) {
            // Its executors go with its driver, whether or not that is reported.
            return 0;
        }
        boolean queued = application.queue() != null && application.queue().admittedAt() == null;
        boolean placed = application.driver() != null && application.driver().node() != null;
        int pending = application.executors().pending();
        return switch (this) {
            case RUNNING -> oneIf(state == State.RUNNING);
            case EXECUTOR_PENDING -> pending;
            case EXECUTOR_RUNNING -> application.executors().running();
            case WAITS_FOR_QUEUE -> oneIf(queued);
            case WAITS_FOR_RESTART -> oneIf(state == State.RESTARTING && !queued);
            case WAITS_FOR_POD -> oneIf(state == State.ACCEPTED && !queued);
            case WAITS_FOR_NODE -> oneIf(state == State.STARTING && !placed);
            case WAITS_FOR_CONTAINER -> oneIf(state == State.STARTING && placed);
            case WAITS_FOR_EXECUTORS -> oneIf(state == State.RUNNING && pending > 0);
        };
    }

    private static int oneIf(boolean holds) {
        return holds ? 1 : 0;
    }
}
