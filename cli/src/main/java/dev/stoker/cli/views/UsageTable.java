package dev.stoker.cli.views;

import dev.stoker.cli.api.UsageAnswer;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.Usage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The table of {@code stoker usage}. */
public record UsageTable(UsageAnswer report) {

    /** @param by the grouping, whose last word heads the first column */
    public List<StyledText> lines(String by) {
        Table table = new Table(
                by.replaceFirst("^label[:=]", "").toUpperCase(Locale.ROOT),
                "APPLICATIONS",
                "CORE-HOURS",
                "MEMORY-GIB-HOURS");
        report.items()
                .forEach(sum -> table.add(row(StyledText.of(Objects.requireNonNullElse(sum.group(), "(none)")), sum)));
        table.add(row(StyledText.of(Style.BOLD, "TOTAL"), report.total()));
        return table.drain();
    }

    /** What the table leaves out. */
    public List<String> caveats(TimeFormat timeFormat) {
        List<String> notes = new ArrayList<>();
        if (report.groups() > report.items().size()) {
            notes.add("These are the largest " + report.items().size() + " of " + report.groups()
                    + ". The total has all.");
        }
        if (report.since() == null
                || report.since().isBefore(report.completeSince().minusSeconds(1))) {
            notes.add("Applications that were removed before " + timeFormat.dateAndTime(report.completeSince())
                    + " are not counted.");
        }
        return notes;
    }

    private static List<StyledText> row(StyledText group, UsageAnswer.GroupSum sum) {
        return List.of(
                group,
                StyledText.of(Long.toString(sum.applications())),
                StyledText.of(Usage.hours(sum.coreHours())),
                StyledText.of(Usage.hours(sum.memoryGibHours())));
    }
}
