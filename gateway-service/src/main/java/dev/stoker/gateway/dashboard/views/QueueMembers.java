package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueuePlace;
import dev.stoker.gateway.readmodel.Page;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One page of those that wait in a queue, or of those that hold a place.
 *
 * @param atStart whether it is the first page
 */
public record QueueMembers(
        ObjectKey queue, boolean waiting, Page<ApplicationStatus> page, boolean atStart, Instant now) {

    /**
     * One application.
     *
     * @param time how long it has waited, or held its place
     */
    public record MemberRow(
            ApplicationStatus status,
            QueuePlace place,
            String link,
            Badge badge,
            String cpu,
            String memory,
            String time) {}

    /** The query parameter that holds the cursor, and the id of the table's section. */
    public static String parameter(boolean waiting) {
        return waiting ? "waiting" : "holding";
    }

    public String id() {
        return parameter(waiting);
    }

    public List<MemberRow> rows() {
        return page.items().stream().map(this::row).toList();
    }

    public @Nullable String next() {
        return page.next() == null ? null : Links.with(Links.page(queue), Map.of(id(), page.next())) + "#" + id();
    }

    public @Nullable String first() {
        return atStart ? null : Links.page(queue) + "#" + id();
    }

    private MemberRow row(ApplicationStatus status) {
        QueuePlace place = Objects.requireNonNull(status.queue());
        return new MemberRow(
                status,
                place,
                Links.page(status),
                Badge.of(status.state()),
                Amounts.cores(place.charge().cpuMillis()),
                Amounts.memory(place.charge().memoryBytes()),
                Moment.between(Objects.requireNonNullElse(place.admittedAt(), place.since()), null, now));
    }
}
