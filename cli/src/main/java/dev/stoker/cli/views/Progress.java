package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.Text;
import dev.stoker.events.ApplicationStatus;
import java.util.Optional;

/** Tells one application's story while a command waits: a line whenever its state or the reason for it changes. */
public final class Progress {
    private final Times times;
    private String told = "";

    public Progress(Times times) {
        this.times = times;
    }

    public Optional<Text> next(ApplicationStatus status) {
        String news = status.attempt() + " " + status.state() + " " + status.message();
        if (news.equals(told)) {
            return Optional.empty();
        }
        told = news;
        Text line = Text.of(Style.DIM, times.timeOfDay(status.updatedAt()) + "  ")
                .plus(status.key() + "  ")
                .plus(States.text(status.state()).paddedTo(States.WIDTH + 2))
                .plus(status.message());
        return Optional.of(
                status.nextAttemptAt() == null
                        ? line
                        : line.plus(Style.DIM, " (next attempt " + times.relative(status.nextAttemptAt()) + ")"));
    }
}
