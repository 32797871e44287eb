package dev.stoker.submitter.launch;

import dev.stoker.submitter.cluster.ApiReply;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Why a turn could not finish its order. The message is for the application's status. */
final class LaunchException extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int KAFKA_WAIT_SECONDS = 15;

    private final LaunchFailure kind;

    LaunchException(LaunchFailure kind, String message) {
        super(message, null, false, false);
        this.kind = kind;
    }

    /** @param action such as "create Pod x" */
    static LaunchException of(String action, ApiReply reply) {
        if (reply.isFinal()) {
            return new LaunchException(
                    LaunchFailure.REFUSED, "Kubernetes refused to " + action + ": " + reply.message());
        }
        LaunchFailure kind = reply.isVerdict() && !reply.isConflict() ? LaunchFailure.BLOCKED : LaunchFailure.TRANSIENT;
        return new LaunchException(kind, "Waiting to " + action + ": " + reply.message());
    }

    static void requireOk(String action, ApiReply reply) throws LaunchException {
        if (!reply.isOk()) {
            throw of(action, reply);
        }
    }

    /** Waits for Kafka to take a record or to confirm the ownership. */
    static void await(CompletableFuture<Void> kafka) throws LaunchException {
        try {
            kafka.get(KAFKA_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new LaunchException(LaunchFailure.SILENT, "Waiting for Kafka: " + e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LaunchException(LaunchFailure.SILENT, "The submitter is stopping");
        }
    }

    LaunchFailure kind() {
        return kind;
    }
}
