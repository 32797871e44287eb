package dev.stoker.submitter.launch;

import dev.stoker.submitter.cluster.Reply;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Why a turn could not finish its order. The message is for the application's status. */
final class Setback extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int KAFKA_WAIT_SECONDS = 15;

    enum Kind {
        /** Try again, and say nothing: the cause is Kafka itself, or about to pass. */
        SILENT,
        /** Try again, and say why if it happens twice: one dropped connection is no news. */
        GLITCH,
        /** Try again, and say why. */
        BLOCKED,
        /** Trying again would not help. */
        REFUSED
    }

    private final Kind kind;

    Setback(Kind kind, String message) {
        super(message, null, false, false);
        this.kind = kind;
    }

    /** @param action such as "create Pod x" */
    static Setback of(String action, Reply reply) {
        if (reply.isFinal()) {
            return new Setback(Kind.REFUSED, "Kubernetes refused to " + action + ": " + reply.message());
        }
        Kind kind = reply.isVerdict() && !reply.isConflict() ? Kind.BLOCKED : Kind.GLITCH;
        return new Setback(kind, "Waiting to " + action + ": " + reply.message());
    }

    /** Waits for Kafka to take a record or to confirm a claim. */
    static void await(CompletableFuture<Void> kafka) throws Setback {
        try {
            kafka.get(KAFKA_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new Setback(Kind.SILENT, "Waiting for Kafka: " + e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Setback(Kind.SILENT, "The submitter is stopping");
        }
    }

    Kind kind() {
        return kind;
    }
}
