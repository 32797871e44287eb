package dev.stoker.cli.views;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ObjectStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The layout of a status page: labelled fields, and then sections. What is absent or empty is left out. */
final class DetailPage {
    private static final int LABEL_WIDTH = 14;
    private static final int EVENTS = 15;

    private final List<StyledText> lines = new ArrayList<>();
    private final TimeFormat timeFormat;

    DetailPage(TimeFormat timeFormat) {
        this.timeFormat = timeFormat;
    }

    /** Starts the page of a schedule or a queue. */
    void heading(ObjectStatus object) {
        field("Name", StyledText.of(Style.BOLD, object.name()).plus(object.deleting() ? ", being deleted" : ""));
        field("Namespace", object.namespace());
    }

    /** Ends its fields. */
    void metadata(ObjectStatus object) {
        moment("Created", object.createdAt(), timeFormat::ago);
        labels(object.labels());
        field("Owner", object.resource() == null ? null : "a custom resource; change or delete it with kubectl");
        warnings(object.warnings());
    }

    void field(String label, @Nullable String value) {
        if (value != null && !value.isEmpty()) {
            field(label, StyledText.of(value));
        }
    }

    void field(String label, StyledText value) {
        lines.add(StyledText.of(Style.DIM, label + ":").paddedTo(LABEL_WIDTH).plus(value));
    }

    void moment(String label, @Nullable Instant moment, Function<Instant, String> relative) {
        if (moment != null) {
            field(
                    label,
                    StyledText.of(timeFormat.dateAndTime(moment)).plus(Style.DIM, " (" + relative.apply(moment) + ")"));
        }
    }

    void labels(Map<String, String> labels) {
        field(
                "Labels",
                labels.entrySet().stream()
                        .map(label -> label.getKey() + "=" + label.getValue())
                        .collect(Collectors.joining(", ")));
    }

    void warnings(List<String> warnings) {
        section("Warnings", warnings.stream().map(StyledText::of).toList());
    }

    /** The last few. */
    <E> void events(ObjectKind kind, List<E> events, Function<List<E>, List<StyledText>> table) {
        int skipped = Math.max(0, events.size() - EVENTS);
        if (!events.isEmpty()) {
            section(
                    skipped == 0
                            ? "Events"
                            : "Events (the last " + EVENTS + "; " + kind.command("events") + " shows all)",
                    table.apply(events.subList(skipped, events.size())));
        }
    }

    void section(String title, List<StyledText> body) {
        if (!body.isEmpty()) {
            lines.add(StyledText.EMPTY);
            lines.add(StyledText.of(Style.BOLD, title + ":"));
            body.forEach(line -> lines.add(StyledText.of("  ").plus(line)));
        }
    }

    List<StyledText> lines() {
        return lines;
    }
}
