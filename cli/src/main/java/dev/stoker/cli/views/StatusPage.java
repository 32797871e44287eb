package dev.stoker.cli.views;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Reason;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.SparkUi;
import dev.stoker.events.State;
import dev.stoker.events.Usage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The page of {@code stoker status}: the state and its reason first, the failed log last, nearest to the prompt. */
public final class StatusPage {
    private final DetailPage page;
    private final ApplicationStatus status;
    private final TimeFormat timeFormat;

    private StatusPage(ApplicationStatus status, TimeFormat timeFormat) {
        this.page = new DetailPage(timeFormat);
        this.status = status;
        this.timeFormat = timeFormat;
    }

    public static List<StyledText> of(ApplicationStatus status, List<ApplicationEvent> events, TimeFormat timeFormat) {
        return new StatusPage(status, timeFormat).lines(events);
    }

    private List<StyledText> lines(List<ApplicationEvent> events) {
        summary();
        page.warnings(status.warnings());
        attempts();
        lostExecutors();
        page.events(ObjectKind.APPLICATION, events, shown -> EventTable.lines(shown, timeFormat));
        return Stream.concat(page.lines().stream(), failedLog(status).stream()).toList();
    }

    /** The last lines of the latest attempt that left any, unless its cause is certain or the application has succeeded since. */
    public static List<StyledText> failedLog(ApplicationStatus status) {
        List<StyledText> lines = new ArrayList<>();
        for (Attempt attempt : status.attempts()) {
            String tail = attempt.logTail();
            if (attempt.reason() == Reason.COMPLETED
                    || (attempt.error() != null && !attempt.error().uncertain())) {
                lines.clear();
            } else if (tail != null && !tail.isBlank()) {
                lines.clear();
                lines.add(StyledText.EMPTY);
                lines.add(StyledText.of(Style.BOLD, "Last log lines of attempt " + attempt.number() + ":"));
                tail.lines().forEach(line -> lines.add(StyledText.of("  " + line)));
            }
        }
        return lines;
    }

    private void summary() {
        page.field("Name", StyledText.of(Style.BOLD, status.name()));
        page.field("App name", status.displayName());
        page.field("Namespace", status.namespace());
        page.field(
                "State",
                StateColours.text(status.state())
                        .plus(status.reason() == null ? "" : " (" + status.reason() + ")")
                        .plus(status.deleting() ? ", being deleted" : ""));
        page.field("Why", status.message());
        page.field("Queue", status.queue() == null ? null : QueueText.place(status.queue(), timeFormat));
        page.field("Schedule", status.labels().get(ScheduleStatus.LABEL));
        page.moment("Submitted", status.submittedAt(), timeFormat::ago);
        page.moment("Started", status.startedAt(), timeFormat::ago);
        page.moment("Finished", status.finishedAt(), timeFormat::ago);
        page.moment("Next attempt", status.nextAttemptAt(), timeFormat::due);
        page.moment("Expires", status.expiresAt(), timeFormat::due);
        page.moment("Removed", status.removedAt(), timeFormat::ago);
        ApplicationStatus.Driver driver = status.driver();
        if (driver != null) {
            page.field(
                    "Driver",
                    driver.podName()
                            + (driver.node() == null ? "" : " on " + driver.node())
                            + (driver.gone() ? " (gone)" : ""));
            page.field("Spark UI", status.state() == State.RUNNING ? sparkUi(driver.ui()) : null);
        }
        last().filter(attempt -> attempt.startedAt() != null)
                .ifPresent(attempt -> page.field("History", attempt.historyUrl()));
        page.field("Executors", executors(status.executors()));
        if (status.usage() != null) {
            Usage used = status.usage().at(timeFormat.clock().instant());
            page.field("Requested", used.describe());
        }
        page.labels(status.labels());
        page.field(
                "Owner",
                status.resource() == null
                        ? null
                        : "a SparkApplication of " + status.resource().group());
    }

    private @Nullable String sparkUi(@Nullable SparkUi ui) {
        if (ui == null) {
            return null;
        }
        SparkUi.PortForward forward = ui.portForward(status.namespace());
        return ui.ingressUrl() != null ? ui.ingressUrl() : forward.url() + " after: " + forward.command();
    }

    private static String executors(ExecutorCounts counts) {
        List<String> parts = new ArrayList<>(List.of(
                counts.running() + " running",
                counts.pending() + " pending",
                counts.finished() + " finished",
                counts.failed() + " failed",
                counts.preempted() + " preempted"));
        parts.removeIf(part -> part.startsWith("0 "));
        return String.join(", ", parts);
    }

    private void attempts() {
        if (status.attempts().isEmpty()) {
            return;
        }
        Table table =
                new Table("#", "REQUESTED", "WAITED", "RAN", "CORE-H", "GIB-H", "RESULT", "EXIT", "NODE", "MESSAGE");
        for (Attempt attempt : status.attempts()) {
            Instant waitEnd = attempt.startedAt() == null ? attempt.finishedAt() : attempt.startedAt();
            Usage used = attempt.usage() == null
                    ? null
                    : attempt.usage().at(timeFormat.clock().instant());
            table.add(List.of(
                    StyledText.of(Integer.toString(attempt.number())),
                    StyledText.of(timeFormat.dateAndTime(attempt.requestedAt())),
                    StyledText.of(timeFormat.between(attempt.requestedAt(), waitEnd)),
                    StyledText.of(timeFormat.between(attempt.startedAt(), attempt.finishedAt())),
                    StyledText.of(used == null ? "-" : Usage.hours(used.coreHours())),
                    StyledText.of(used == null ? "-" : Usage.hours(used.memoryGibHours())),
                    StyledText.of(Objects.toString(attempt.reason(), "-")),
                    StyledText.of(Objects.toString(attempt.exitCode(), "-")),
                    StyledText.of(Objects.toString(attempt.node(), "-")),
                    StyledText.of(Objects.toString(attempt.message(), ""))));
        }
        page.section("Attempts", table.drain());
    }

    private Optional<Attempt> last() {
        return status.attempts().stream().reduce((earlier, later) -> later);
    }

    private void lostExecutors() {
        last().map(Attempt::executorExits).ifPresent(exits -> {
            Table table = new Table("POD", "ENDED", "REASON", "EXIT", "MESSAGE");
            exits.forEach(exit -> table.add(Stream.of(
                            exit.podName(),
                            timeFormat.dateAndTime(exit.at()),
                            exit.reason(),
                            Objects.toString(exit.exitCode(), "-"),
                            exit.message())
                    .map(StyledText::of)
                    .toList()));
            page.section("Lost executors", table.drain());
        });
    }
}
