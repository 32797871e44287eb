package dev.stoker.gateway.watsonx;

import dev.stoker.events.State;
import dev.stoker.gateway.problem.ProblemException;
import java.util.Locale;

/** The states of IBM's APIs. Scripts take {@code failed} as the last word, so an application that will be retried is not. */
enum WatsonxState {
    ACCEPTED,
    RUNNING,
    FINISHED,
    FAILED,
    STOPPED;

    /** @param started whether a driver has ever run */
    static WatsonxState of(State state, boolean started) {
        return switch (state) {
            case ACCEPTED, STARTING, RESTARTING, SUSPENDED -> ACCEPTED;
            case RUNNING -> RUNNING;
            case STOPPING -> started ? RUNNING : ACCEPTED;
            case SUCCEEDED -> FINISHED;
            case FAILED -> FAILED;
            case STOPPED -> STOPPED;
        };
    }

    /** Also the words that only their documentation and samples use. */
    static WatsonxState parse(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "accepted", "waiting", "submitted" -> ACCEPTED;
            case "running" -> RUNNING;
            case "finished" -> FINISHED;
            case "failed" -> FAILED;
            case "stopped", "killed" -> STOPPED;
            default ->
                throw ProblemException.invalid(
                        "state", "expected accepted, running, finished, failed or stopped, found \"" + word + "\"");
        };
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
