package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ScheduleStatus;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An application's schedule and queue.
 *
 * @param standing where it stands in the queue, such as {@code position 3}
 */
public record Affiliation(
        @Nullable Reference schedule, @Nullable Reference queue, String standing, String charge) {

    /**
     * Another object.
     *
     * @param href absent where it is gone, or the reader may not see it
     */
    public record Reference(String name, @Nullable String href) {}

    /** The objects that a page may link to. */
    public static Stream<ObjectKey> keys(ApplicationStatus status) {
        return Stream.concat(scheduleOf(status).stream(), queueOf(status).stream());
    }

    static Affiliation of(ApplicationStatus status, Set<ObjectKey> openable) {
        Function<ObjectKey, Reference> reference =
                key -> new Reference(key.name(), openable.contains(key) ? Links.page(key) : null);
        QueuePlace place = status.queue();
        return new Affiliation(
                scheduleOf(status).map(reference).orElse(null),
                queueOf(status).map(reference).orElse(null),
                place == null || status.removedAt() != null ? "" : standing(place),
                place == null ? "" : Amounts.of(place.charge()));
    }

    private static String standing(QueuePlace place) {
        if (place.admittedAt() != null) {
            return "admitted";
        }
        return place.position() == null ? "waiting" : "position " + Amounts.count(place.position());
    }

    private static Optional<ObjectKey> scheduleOf(ApplicationStatus status) {
        return Optional.ofNullable(status.labels().get(ScheduleStatus.LABEL))
                .map(name -> new ObjectKey(ScheduleStatus.KIND, status.namespace(), name));
    }

    private static Optional<ObjectKey> queueOf(ApplicationStatus status) {
        return Optional.ofNullable(status.queue())
                .map(place -> new ObjectKey(QueueStatus.KIND, status.namespace(), place.name()));
    }
}
