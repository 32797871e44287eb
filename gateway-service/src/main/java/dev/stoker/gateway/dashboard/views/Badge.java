package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.State;
import java.util.Locale;

/**
 * A state as a word and a colour.
 *
 * @param tone the style sheet's class
 */
public record Badge(String label, String tone) {

    static Badge of(State state) {
        String tone =
                switch (state) {
                    case ACCEPTED, STARTING, STOPPING, RESTARTING -> "wait";
                    case RUNNING -> "run";
                    case SUCCEEDED -> "good";
                    case FAILED -> "bad";
                    case SUSPENDED, STOPPED -> "idle";
                };
        return new Badge(state.name().charAt(0) + state.name().substring(1).toLowerCase(Locale.ROOT), tone);
    }
}
