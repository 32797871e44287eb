package dev.stoker.gateway.logs;

import dev.stoker.events.AttemptId;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Containers' logs, from Kubernetes. Where it cannot be asked, the failure is a 503 problem. */
public interface PodLogs {

    /** One container of one pod. */
    record Container(String namespace, String pod, String name) {}

    /** A log that is read no faster than it is asked for. */
    interface Log {
        /** The next bytes, or empty at the end. One call at a time. */
        CompletableFuture<Optional<byte[]>> next();

        void close();
    }

    /** Empty where the pod is gone or the container has not started. */
    CompletableFuture<Optional<Log>> open(Container container, boolean follow, @Nullable Integer tail);

    /** An executor's Spark container, while its pod exists. It blocks. */
    Optional<Container> executor(AttemptId attempt, String executorId);
}
