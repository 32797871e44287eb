package dev.stoker.cli.views;

import static java.util.stream.Collectors.joining;

import dev.stoker.cli.backup.BackupSummary;
import dev.stoker.cli.backup.Backups;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a backup holds, for people. */
public final class BackupView {
    private static final int LABEL_WIDTH = 20;

    private BackupView() {}

    public static List<StyledText> of(BackupSummary summary, TimeFormat timeFormat) {
        int total = summary.applications().values().stream()
                .mapToInt(count -> count)
                .sum();
        String states = summary.applications().entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(state -> state.getValue() + " " + state.getKey())
                .collect(joining(", ", " (", ")"));
        return List.of(
                line(
                        "Taken",
                        timeFormat.dateAndTime(summary.takenAt()) + " (" + timeFormat.ago(summary.takenAt()) + ")"),
                line("Applications", total + (total == 0 ? "" : states)),
                line("Schedules", summary.schedules()),
                line("Queues", summary.queues()),
                line("Pending requests", summary.pendingRequests()),
                line("Pending attempts", summary.pendingAttempts()));
    }

    public static List<StyledText> of(Backups.Restored restored, TimeFormat timeFormat) {
        List<StyledText> lines = new ArrayList<>(of(restored.backup(), timeFormat));
        lines.add(line("Partitions", restored.partitions()));
        lines.add(line("Replication factor", restored.replicationFactor()));
        return lines;
    }

    private static StyledText line(String label, Object value) {
        return StyledText.of(Style.DIM, label + ":").paddedTo(LABEL_WIDTH).plus(value.toString());
    }
}
