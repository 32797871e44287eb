package dev.stoker.system.faults;

import org.apache.kafka.common.KafkaFuture;

/** For Kafka's admin client. */
final class Admins {
    private Admins() {}

    static <T> T result(KafkaFuture<T> call) {
        return call.toCompletionStage().toCompletableFuture().join();
    }
}
