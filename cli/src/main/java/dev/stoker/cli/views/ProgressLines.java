package dev.stoker.cli.views;

import dev.stoker.cli.api.StateChange;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import java.util.Optional;

/** Tells one application's story while a command waits: a line whenever its state or the reason for it changes. */
public final class ProgressLines {
    private final TimeFormat timeFormat;
    private String told = "";

    public ProgressLines(TimeFormat timeFormat) {
        this.timeFormat = timeFormat;
    }

    public Optional<StyledText> next(ApplicationStatus status) {
        String message = QueueText.tag(status) + status.message();
        String news = status.attempt() + " " + status.state() + " " + message;
        if (news.equals(told)) {
            return Optional.empty();
        }
        told = news;
        StyledText line = line(timeFormat.timeOfDay(status.updatedAt()), status.key(), status.state())
                .plus(message);
        return Optional.of(
                status.nextAttemptAt() == null
                        ? line
                        : line.plus(Style.DIM, " (next attempt " + timeFormat.due(status.nextAttemptAt()) + ")"));
    }

    /** The line for one transition. */
    public static StyledText of(StateChange change, TimeFormat timeFormat) {
        return line(
                        timeFormat.dateAndTime(change.at()),
                        new ApplicationKey(change.namespace(), change.name()),
                        change.state())
                .plus(change.message())
                .plus(Style.DIM, change.reason() == null ? "" : " (" + change.reason() + ")");
    }

    static StyledText line(String time, ApplicationKey key, State state) {
        return StyledText.of(Style.DIM, time + "  ")
                .plus(key + "  ")
                .plus(StateColours.text(state).paddedTo(StateColours.WIDTH + 2));
    }
}
