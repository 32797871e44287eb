package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.State;

/** The colour of each state. */
public final class StateColours {
    /** The length of the longest state's name. */
    static final int WIDTH = 10;

    private StateColours() {}

    public static StyledText text(State state) {
        Style style =
                switch (state) {
                    case ACCEPTED, STARTING, STOPPING, RESTARTING -> Style.YELLOW;
                    case RUNNING -> Style.CYAN;
                    case SUCCEEDED -> Style.GREEN;
                    case FAILED -> Style.RED;
                    case SUSPENDED, STOPPED -> Style.DIM;
                };
        return StyledText.of(style, state.name());
    }
}
