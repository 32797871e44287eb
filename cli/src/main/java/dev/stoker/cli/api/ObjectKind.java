package dev.stoker.cli.api;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ScheduleStatus;
import java.util.Locale;

/** The kinds of object that Stoker serves. A command sends them in this order, so that applications find their queues. */
public enum ObjectKind {
    QUEUE(QueueStatus.KIND),
    SCHEDULE(ScheduleStatus.KIND),
    APPLICATION(ObjectKey.APPLICATIONS);

    private final String route;

    ObjectKind(String route) {
        this.route = route;
    }

    /** The segment after {@code /api/v1/}, which is also the plural of its noun. */
    public String route() {
        return route;
    }

    public String noun() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** How output names one: an application by its name alone, and any other with its kind first. */
    public String title(Object name) {
        return this == APPLICATION ? name.toString() : noun() + " " + name;
    }

    /** The command line of one of its commands, such as {@code stoker queue list}. */
    public String command(String verb) {
        return "stoker " + title(verb);
    }
}
