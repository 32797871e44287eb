package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ObjectEvent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An object's history, oldest first. */
public final class EventTable {
    private EventTable() {}

    public static List<StyledText> lines(List<ApplicationEvent> events, TimeFormat timeFormat) {
        Table table = new Table("TIME", "ATTEMPT", "EVENT", "MESSAGE");
        for (ApplicationEvent event : events) {
            table.add(List.of(
                    StyledText.of(timeFormat.dateAndTime(event.at())),
                    StyledText.of(Integer.toString(event.attempt())),
                    reason(event.reason(), event.warning()),
                    message(event.message(), event.user())));
        }
        return table.drain();
    }

    /** For a schedule or a queue. */
    public static List<StyledText> objectLines(List<ObjectEvent> events, TimeFormat timeFormat) {
        Table table = new Table("TIME", "EVENT", "MESSAGE");
        for (ObjectEvent event : events) {
            table.add(List.of(
                    StyledText.of(timeFormat.dateAndTime(event.at())),
                    reason(event.reason(), event.warning()),
                    message(event.message(), event.user())));
        }
        return table.drain();
    }

    private static StyledText reason(String reason, boolean warning) {
        return StyledText.of(warning ? Style.YELLOW : Style.PLAIN, reason);
    }

    private static StyledText message(String message, @Nullable String user) {
        return StyledText.of(message).plus(Style.DIM, user == null ? "" : " (" + user + ")");
    }
}
