package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueueStatus;
import dev.stoker.kinds.queue.QueueKind;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What both a queue's row and its page say of it.
 *
 * @param waitingSince when the application that has waited longest joined
 */
public record QueueSheet(
        ObjectStatus object, QueueStatus status, @Nullable Instant waitingSince, Instant now) {

    /**
     * Use against one limit.
     *
     * @param limit like the width of the bar, absent where there is none
     */
    public record Use(
            String label,
            String used,
            @Nullable String limit,
            @Nullable String width,
            String tone) {}

    public String link() {
        return Links.page(object.key());
    }

    public Badge badge() {
        if (object.deleting()) {
            return new Badge("Deleting", "wait");
        }
        if (Objects.equals(status.limits().maxApplications(), 0)) {
            return new Badge("Paused", "idle");
        }
        if (status.waiting() > 0) {
            return new Badge("Full", "wait");
        }
        return status.running() > 0 ? new Badge("In use", "run") : new Badge("Empty", "idle");
    }

    public List<Use> uses() {
        QueueStatus.Limits limits = status.limits();
        int mostWaiting = QueueKind.mostWaiting(limits);
        return List.of(
                use("Applications", status.running(), limits.maxApplications(), Amounts::count),
                use("CPU", status.used().cpuMillis(), limits.cpuMillis(), Amounts::cores),
                use("Memory", status.used().memoryBytes(), limits.memoryBytes(), Amounts::memory),
                use("Waiting", status.waiting(), mostWaiting, Amounts::count));
    }

    /** Empty while nobody waits. */
    public String longestWait() {
        return Moment.between(waitingSince, null, now);
    }

    private static Use use(String label, long used, @Nullable Number limit, LongFunction<String> words) {
        if (limit == null) {
            return new Use(label, words.apply(used), null, null, "idle");
        }
        long most = limit.longValue();
        String tone = used > most ? "bad" : used == most ? "wait" : "run";
        String width = used == 0 ? "0" : Amounts.percent((double) used, (double) most);
        return new Use(label, words.apply(used), words.apply(most), width, tone);
    }
}
