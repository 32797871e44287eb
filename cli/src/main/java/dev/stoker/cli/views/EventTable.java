package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.Table;
import dev.stoker.cli.terminal.Text;
import dev.stoker.events.ApplicationEvent;
import java.util.List;

/** An application's history, oldest first. */
public final class EventTable {
    private EventTable() {}

    public static List<Text> lines(List<ApplicationEvent> events, Times times) {
        Table table = new Table("TIME", "ATTEMPT", "EVENT", "MESSAGE");
        for (ApplicationEvent event : events) {
            table.add(List.of(
                    Text.of(times.dateAndTime(event.at())),
                    Text.of(Integer.toString(event.attempt())),
                    Text.of(event.warning() ? Style.YELLOW : Style.PLAIN, event.reason()),
                    Text.of(event.message()).plus(Style.DIM, event.user() == null ? "" : " (" + event.user() + ")")));
        }
        return table.drain();
    }
}
