package dev.stoker.cli.views;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.Table;
import dev.stoker.cli.terminal.Text;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Reason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The page of {@code stoker status}: the state and its reason first, the failed log last, nearest to the prompt. */
public final class Description {
    private static final int LABEL_WIDTH = 14;
    private static final int EVENTS = 15;

    private final List<Text> lines = new ArrayList<>();
    private final ApplicationStatus status;
    private final Times times;

    private Description(ApplicationStatus status, Times times) {
        this.status = status;
        this.times = times;
    }

    public static List<Text> of(ApplicationStatus status, List<ApplicationEvent> events, Times times) {
        Description page = new Description(status, times);
        page.summary();
        page.section("Warnings", status.warnings().stream().map(Text::of).toList());
        page.attempts();
        page.events(events);
        page.lines.addAll(failedLog(status));
        return page.lines;
    }

    /** The last lines of the latest attempt that left any, unless the application has succeeded since. */
    public static List<Text> failedLog(ApplicationStatus status) {
        List<Text> lines = new ArrayList<>();
        for (Attempt attempt : status.attempts()) {
            String tail = attempt.logTail();
            if (attempt.reason() == Reason.COMPLETED) {
                lines.clear();
            } else if (tail != null && !tail.isBlank()) {
                lines.clear();
                lines.add(Text.EMPTY);
                lines.add(Text.of(Style.BOLD, "Last log lines of attempt " + attempt.number() + ":"));
                tail.lines().forEach(line -> lines.add(Text.of("  " + line)));
            }
        }
        return lines;
    }

    private void summary() {
        field("Name", Text.of(Style.BOLD, status.name()));
        field("Namespace", status.namespace());
        field(
                "State",
                States.text(status.state())
                        .plus(status.reason() == null ? "" : " (" + status.reason() + ")")
                        .plus(status.deleting() ? ", being deleted" : ""));
        field("Why", status.message());
        moment("Submitted", status.submittedAt());
        moment("Started", status.startedAt());
        moment("Finished", status.finishedAt());
        moment("Next attempt", status.nextAttemptAt());
        moment("Expires", status.expiresAt());
        ApplicationStatus.Driver driver = status.driver();
        if (driver != null) {
            field(
                    "Driver",
                    driver.podName()
                            + (driver.node() == null ? "" : " on " + driver.node())
                            + (driver.gone() ? " (gone)" : ""));
            field("Spark UI", status.state().isFinal() || driver.gone() ? null : driver.uiUrl());
        }
        field("Executors", executors(status.executors()));
        field(
                "Labels",
                status.labels().entrySet().stream()
                        .map(label -> label.getKey() + "=" + label.getValue())
                        .collect(Collectors.joining(", ")));
        field(
                "Owner",
                status.resource() == null
                        ? null
                        : "a SparkApplication of " + status.resource().group());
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
        Table table = new Table("#", "REQUESTED", "WAITED", "RAN", "RESULT", "EXIT", "NODE", "MESSAGE");
        for (Attempt attempt : status.attempts()) {
            Instant waitEnd = attempt.startedAt() == null ? attempt.finishedAt() : attempt.startedAt();
            table.add(List.of(
                    Text.of(Integer.toString(attempt.number())),
                    Text.of(times.dateAndTime(attempt.requestedAt())),
                    Text.of(times.between(attempt.requestedAt(), waitEnd)),
                    Text.of(times.between(attempt.startedAt(), attempt.finishedAt())),
                    Text.of(Objects.toString(attempt.reason(), "-")),
                    Text.of(Objects.toString(attempt.exitCode(), "-")),
                    Text.of(Objects.toString(attempt.node(), "-")),
                    Text.of(Objects.toString(attempt.message(), ""))));
        }
        section("Attempts", table.drain());
    }

    private void events(List<ApplicationEvent> events) {
        int skipped = Math.max(0, events.size() - EVENTS);
        if (!events.isEmpty()) {
            section(
                    skipped == 0 ? "Events" : "Events (the last " + EVENTS + "; stoker events shows all)",
                    EventTable.lines(events.subList(skipped, events.size()), times));
        }
    }

    private void section(String title, List<Text> body) {
        if (!body.isEmpty()) {
            lines.add(Text.EMPTY);
            lines.add(Text.of(Style.BOLD, title + ":"));
            body.forEach(line -> lines.add(Text.of("  ").plus(line)));
        }
    }

    private void moment(String label, @Nullable Instant moment) {
        if (moment != null) {
            field(label, Text.of(times.dateAndTime(moment)).plus(Style.DIM, " (" + times.relative(moment) + ")"));
        }
    }

    private void field(String label, @Nullable String value) {
        if (value != null && !value.isEmpty()) {
            field(label, Text.of(value));
        }
    }

    private void field(String label, Text value) {
        lines.add(Text.of(Style.DIM, label + ":").paddedTo(LABEL_WIDTH).plus(value));
    }
}
