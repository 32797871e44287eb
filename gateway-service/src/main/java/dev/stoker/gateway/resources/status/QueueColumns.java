package dev.stoker.gateway.resources.status;

import dev.stoker.events.QueueStatus;
import dev.stoker.events.ResourceRequests;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A queue's use as {@code kubectl get} shows it, such as {@code 1.5/200}: a printer column cannot compute. */
record QueueColumns(String applications, String cpu, String memory) {

    static QueueColumns of(QueueStatus queue) {
        QueueStatus.Limits limits = queue.limits();
        return new QueueColumns(
                share(queue.running(), limits.maxApplications(), Long::toString),
                share(queue.used().cpuMillis(), limits.cpuMillis(), ResourceRequests::describeCpu),
                share(queue.used().memoryBytes(), limits.memoryBytes(), ResourceRequests::describeMemory));
    }

    private static String share(long used, @Nullable Number limit, LongFunction<String> text) {
        return text.apply(used) + (limit == null ? "" : "/" + text.apply(limit.longValue()));
    }
}
