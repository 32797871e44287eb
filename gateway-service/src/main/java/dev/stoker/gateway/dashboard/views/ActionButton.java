package dev.stoker.gateway.dashboard.views;

import java.util.Locale;

/** A button, and what the reader is told before it acts. */
public enum ActionButton {
    SUSPEND("Suspend", "Its driver is stopped, and starts from the beginning when you resume it."),
    RESUME("Resume", ""),
    STOP("Stop", "Its driver and executors are stopped. Its status and history stay."),
    RESTART("Restart", "It runs again from the beginning. A driver that still runs is stopped first."),
    DELETE(
            "Delete",
            "It is stopped, and its pods and events are removed for good. Its outcome and log stay in the history.");

    private final String label;
    private final String consequence;

    ActionButton(String label, String consequence) {
        this.label = label;
        this.consequence = consequence;
    }

    public String label() {
        return label;
    }

    public String route() {
        return label.toLowerCase(Locale.ROOT);
    }

    public String consequence() {
        return consequence;
    }
}
