package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells a backfill's story while a command waits: a line for each run that ends, and one whenever a count changes. */
public final class BackfillLines {
    private final TimeFormat timeFormat;
    private Set<String> ended = Set.of();
    private String told = "";

    public BackfillLines(TimeFormat timeFormat) {
        this.timeFormat = timeFormat;
    }

    public List<StyledText> next(ObjectStatus object, ScheduleStatus schedule, Backfill backfill) {
        String time = timeFormat.timeOfDay(object.updatedAt());
        List<ScheduledRun> runs = schedule.runs().stream()
                .filter(run -> backfill.includes(run) && run.state().isFinal())
                .sorted(Comparator.comparing(ScheduledRun::scheduledAt))
                .toList();
        List<StyledText> lines = new ArrayList<>();
        for (ScheduledRun run : runs) {
            if (!ended.contains(run.name())) {
                lines.add(ProgressLines.line(time, new ApplicationKey(object.namespace(), run.name()), run.state())
                        .plus("Tick " + timeFormat.zoneOf(schedule).dateAndTime(run.scheduledAt()) + ".")
                        .plus(run.message() == null ? "" : " " + run.message()));
            }
        }
        ended = runs.stream().map(ScheduledRun::name).collect(Collectors.toSet());
        String progress = ScheduleText.progress(backfill);
        if (!progress.equals(told)) {
            lines.add(StyledText.of(Style.DIM, time + "  ").plus(progress));
        }
        told = progress;
        return lines;
    }
}
