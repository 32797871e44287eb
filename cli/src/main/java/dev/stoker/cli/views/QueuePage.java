package dev.stoker.cli.views;

import static dev.stoker.events.ResourceRequests.describeCpu;
import static dev.stoker.events.ResourceRequests.describeMemory;

import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;

/** The page of {@code stoker queue status}: the use against the limits, who runs, and who waits. */
public final class QueuePage {
    private static final List<String> USE = List.of("Running", "CPU", "Memory", "Waiting");

    private QueuePage() {}

    /** @param waiting the first of those that wait, in order */
    public static List<StyledText> of(
            ObjectStatus object,
            List<ApplicationStatus> running,
            List<ApplicationStatus> waiting,
            TimeFormat timeFormat) {
        QueueStatus queue = GatewayJson.queue(object.status());
        DetailPage page = new DetailPage(timeFormat);
        page.heading(object);
        List<StyledText> use = QueueText.use(queue, " of ");
        for (int i = 0; i < USE.size(); i++) {
            page.field(USE.get(i), use.get(i));
        }
        page.field("Why", queue.message());
        page.metadata(object);
        page.section(
                title("Running", running.size(), queue.running(), object),
                members(running, "STATE", "HELD", (status, place) -> StateColours.text(status.state()), timeFormat));
        page.section(
                title("Waiting", waiting.size(), queue.waiting(), object),
                members(
                        waiting,
                        "PLACE",
                        "WAITED",
                        (status, place) -> StyledText.of(Objects.toString(place.position(), "-")),
                        timeFormat));
        return page.lines();
    }

    private static String title(String title, int shown, int all, ObjectStatus queue) {
        return shown >= all
                ? title
                : title + " (the first " + shown + "; stoker list --limit 0 --queue "
                        + queue.key().namespacedName() + " shows all)";
    }

    private static List<StyledText> members(
            List<ApplicationStatus> members,
            String firstHeading,
            String timeHeading,
            BiFunction<ApplicationStatus, QueuePlace, StyledText> first,
            TimeFormat timeFormat) {
        Table table = new Table(firstHeading, "NAME", "PRIORITY", "CPU", "MEMORY", timeHeading);
        for (ApplicationStatus status : members) {
            QueuePlace place = status.queue();
            if (place != null) {
                table.add(List.of(
                        first.apply(status, place),
                        StyledText.of(Style.BOLD, status.name()),
                        StyledText.of(Integer.toString(place.priority())),
                        StyledText.of(describeCpu(place.charge().cpuMillis())),
                        StyledText.of(describeMemory(place.charge().memoryBytes())),
                        StyledText.of(timeFormat.between(
                                Objects.requireNonNullElse(place.admittedAt(), place.since()), null))));
            }
        }
        return members.isEmpty() ? List.of() : table.drain();
    }
}
