package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Usage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an application used in one stretch of time, taken as spread evenly over it.
 *
 * @param to absent while it goes on
 */
public record UsageSpan(Instant from, @Nullable Instant to, Usage usage) {

    /** One for each listed attempt, and one for all those that the status no longer lists. */
    static List<UsageSpan> of(ApplicationStatus status) {
        Usage total = status.usage();
        if (total == null || status.attempts().isEmpty()) {
            return List.of();
        }
        List<UsageSpan> spans = new ArrayList<>();
        double coreHours = total.coreHours();
        double memoryHours = total.memoryGibHours();
        for (Attempt attempt : status.attempts()) {
            Usage usage = attempt.usage();
            if (usage != null) {
                spans.add(new UsageSpan(
                        Objects.requireNonNullElse(attempt.startedAt(), attempt.requestedAt()),
                        attempt.finishedAt(),
                        usage));
                coreHours -= usage.coreHours();
                memoryHours -= usage.memoryGibHours();
            }
        }
        Attempt oldest = status.attempts().get(0);
        if (oldest.number() > 1) {
            spans.add(new UsageSpan(
                    status.submittedAt(),
                    oldest.requestedAt(),
                    new Usage(Math.max(0, coreHours), Math.max(0, memoryHours), null)));
        }
        return List.copyOf(spans);
    }

    /** The part that falls into the window. */
    public Usage within(TimeWindow window, Instant now) {
        Instant end = Collections.max(List.of(from, Objects.requireNonNullElse(to, now)));
        Usage total = usage.at(end);
        double share = window.shareOf(from, end);
        return new Usage(share * total.coreHours(), share * total.memoryGibHours(), null);
    }
}
