package dev.stoker.cli.views;

import static dev.stoker.events.ResourceRequests.describeCpu;
import static dev.stoker.events.ResourceRequests.describeMemory;

import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ResourceRequests;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Places, charges and limits in words. */
final class QueueText {
    private QueueText() {}

    /** What goes before the message of an application that waits, which names its queue. Scripts count the columns. */
    static String tag(ApplicationStatus status) {
        QueuePlace place = status.queue();
        return place == null || place.position() == null ? "" : "(place " + place.position() + ") ";
    }

    static String place(QueuePlace place, TimeFormat timeFormat) {
        String waited = timeFormat.between(place.since(), place.admittedAt());
        String standing = place.admittedAt() != null
                ? "admitted after " + waited
                : "waiting for " + waited + (place.position() == null ? "" : " at place " + place.position());
        return place.name() + ", " + standing + "; priority " + place.priority() + ", counts as "
                + describeCpu(place.charge().cpuMillis()) + " CPU and "
                + describeMemory(place.charge().memoryBytes());
    }

    static String limits(QueueStatus.Limits limits) {
        List<String> parts = new ArrayList<>();
        Optional.ofNullable(limits.maxApplications()).ifPresent(count -> parts.add(count + " running"));
        Optional.ofNullable(limits.cpuMillis()).ifPresent(millis -> parts.add(describeCpu(millis) + " CPU"));
        Optional.ofNullable(limits.memoryBytes()).ifPresent(bytes -> parts.add(describeMemory(bytes) + " of memory"));
        Optional.ofNullable(limits.maxWaiting()).ifPresent(count -> parts.add(count + " waiting"));
        return parts.isEmpty() ? "none" : String.join(", ", parts);
    }

    /** Applications, CPU, memory and those that wait, each as {@code used/limit}, or the use alone without a limit. */
    static List<StyledText> use(QueueStatus queue, String separator) {
        QueueStatus.Limits limits = queue.limits();
        return List.of(
                share(queue.running(), limits.maxApplications(), Long::toString, separator),
                share(queue.used().cpuMillis(), limits.cpuMillis(), ResourceRequests::describeCpu, separator),
                share(queue.used().memoryBytes(), limits.memoryBytes(), ResourceRequests::describeMemory, separator),
                share(queue.waiting(), limits.maxWaiting(), Long::toString, separator));
    }

    private static StyledText share(
            long used, @Nullable Number limit, LongFunction<String> notation, String separator) {
        return limit == null
                ? StyledText.of(notation.apply(used))
                : StyledText.of(
                        used >= limit.longValue() ? Style.YELLOW : Style.PLAIN,
                        notation.apply(used) + separator + notation.apply(limit.longValue()));
    }
}
