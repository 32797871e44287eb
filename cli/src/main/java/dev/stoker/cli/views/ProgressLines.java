package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ApplicationStatus;
import java.util.Optional;

/** Tells one application's story while a command waits: a line whenever its state or the reason for it changes. */
public final class ProgressLines {
    private final TimeFormat timeFormat;
    private String told = "";

    public ProgressLines(TimeFormat timeFormat) {
        this.timeFormat = timeFormat;
    }

    public Optional<StyledText> next(ApplicationStatus status) {
        String news = status.attempt() + " " + status.state() + " " + status.message();
        if (news.equals(told)) {
            return Optional.empty();
        }
        told = news;
        StyledText line = StyledText.of(Style.DIM, timeFormat.timeOfDay(status.updatedAt()) + "  ")
                .plus(status.key() + "  ")
                .plus(StateColours.text(status.state()).paddedTo(StateColours.WIDTH + 2))
                .plus(status.message());
        return Optional.of(
                status.nextAttemptAt() == null
                        ? line
                        : line.plus(Style.DIM, " (next attempt " + timeFormat.relative(status.nextAttemptAt()) + ")"));
    }
}
