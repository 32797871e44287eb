package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.Table;
import dev.stoker.cli.terminal.Text;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ExecutorCounts;
import java.util.List;

/** The table of {@code stoker list}. */
public final class ApplicationTable {
    private static final int MESSAGE_LENGTH = 100;

    private final Table table = new Table("NAMESPACE", "NAME", "STATE", "ATTEMPT", "EXECUTORS", "AGE", "RAN", "MESSAGE")
            .reserve(2, States.WIDTH)
            .reserve(5, 6)
            .reserve(6, 6);
    private final Times times;

    public ApplicationTable(Times times) {
        this.times = times;
    }

    public void add(ApplicationStatus status) {
        ExecutorCounts executors = status.executors();
        int wanted = executors.running() + executors.pending();
        table.add(List.of(
                Text.of(status.namespace()),
                Text.of(Style.BOLD, status.name()),
                States.text(status.state()),
                Text.of(Integer.toString(status.attempt())),
                Text.of(wanted == 0 || status.state().isFinal() ? "-" : executors.running() + "/" + wanted),
                Text.of(times.between(status.submittedAt(), null)),
                Text.of(times.between(status.startedAt(), status.finishedAt())),
                Text.of(shortened(status.message()))));
    }

    public void addGone(ApplicationKey key, String how) {
        Text none = Text.EMPTY;
        table.add(List.of(
                Text.of(key.namespace()),
                Text.of(Style.BOLD, key.name()),
                Text.of(Style.DIM, how),
                none,
                none,
                none,
                none,
                none));
    }

    /** The lines that were added since the last call. */
    public List<Text> drain() {
        return table.drain();
    }

    private static String shortened(String message) {
        return message.codePointCount(0, message.length()) <= MESSAGE_LENGTH
                ? message
                : message.substring(0, message.offsetByCodePoints(0, MESSAGE_LENGTH - 3)) + "...";
    }
}
