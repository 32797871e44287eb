package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.ApplicationEvent;
import java.util.List;

/** An application's history, oldest first. */
public final class EventTable {
    private EventTable() {}

    public static List<StyledText> lines(List<ApplicationEvent> events, TimeFormat timeFormat) {
        Table table = new Table("TIME", "ATTEMPT", "EVENT", "MESSAGE");
        for (ApplicationEvent event : events) {
            table.add(List.of(
                    StyledText.of(timeFormat.dateAndTime(event.at())),
                    StyledText.of(Integer.toString(event.attempt())),
                    StyledText.of(event.warning() ? Style.YELLOW : Style.PLAIN, event.reason()),
                    StyledText.of(event.message())
                            .plus(Style.DIM, event.user() == null ? "" : " (" + event.user() + ")")));
        }
        return table.drain();
    }
}
