package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.RunTime;
import java.util.List;

/** The table of {@code stoker list}. */
public final class ApplicationTable {
    private static final int MESSAGE_LENGTH = 160;
    private static final int UID_LENGTH = 8;

    private final Table table = new Table("NAMESPACE", "NAME", "STATE", "ATTEMPT", "EXECUTORS", "AGE", "RAN", "MESSAGE")
            .reserve(2, StateColours.WIDTH)
            .reserve(5, 6)
            .reserve(6, 6);
    private final TimeFormat timeFormat;

    public ApplicationTable(TimeFormat timeFormat) {
        this.timeFormat = timeFormat;
    }

    public void add(ApplicationStatus status) {
        ExecutorCounts executors = status.executors();
        int wanted = executors.running() + executors.pending();
        table.add(List.of(
                StyledText.of(status.namespace()),
                StyledText.of(Style.BOLD, status.name()),
                StateColours.text(status.state()),
                StyledText.of(Integer.toString(status.attempt())),
                StyledText.of(wanted == 0 || status.state().isFinal() ? "-" : executors.running() + "/" + wanted),
                StyledText.of(timeFormat.between(status.submittedAt(), null)),
                StyledText.of(RunTime.of(status, timeFormat.clock().instant())
                        .map(ran -> ran.describe(TimeFormat::span))
                        .orElse("-")),
                StyledText.of(removal(status) + displayName(status) + shortened(status.message()))));
    }

    public void addGone(ApplicationKey key, String how) {
        StyledText none = StyledText.EMPTY;
        table.add(List.of(
                StyledText.of(key.namespace()),
                StyledText.of(Style.BOLD, key.name()),
                StyledText.of(Style.DIM, how),
                none,
                none,
                none,
                none,
                none));
    }

    /** The lines that were added since the last call. */
    public List<StyledText> drain() {
        return table.drain();
    }

    /** Not a column of its own, since few applications have one and scripts count the columns. */
    private static String displayName(ApplicationStatus status) {
        return status.displayName() == null ? "" : "[" + shortened(status.displayName()) + "] ";
    }

    /** With the start of its uid, which tells it from other runs of its name. */
    private static String removal(ApplicationStatus status) {
        String uid = status.uid();
        return status.removedAt() == null
                ? ""
                : "(removed, --uid " + uid.substring(0, Math.min(UID_LENGTH, uid.length())) + ") ";
    }

    private static String shortened(String message) {
        return message.codePointCount(0, message.length()) <= MESSAGE_LENGTH
                ? message
                : message.substring(0, message.offsetByCodePoints(0, MESSAGE_LENGTH - 3)) + "...";
    }
}
