package dev.stoker.connectors.kafka;

import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.service.BurstDetector;
import dev.stoker.service.topics.Topics;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jspecify.annotations.Nullable;

/** Publishes through the {@code records} channel. Callers bound what they have in flight. */
// Made on first use: beans that set up HTTP routes are created before the channel is connected.
@ApplicationScoped
class ChannelPublisher implements Publisher {
    private static final long BATCH_MILLIS = 80;

    private final BurstBatcher batcher = new BurstBatcher(
            new BurstDetector(() -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime())),
            CompletableFuture.delayedExecutor(BATCH_MILLIS, TimeUnit.MILLISECONDS, Runnable::run));
    private final Emitter<ProducerRecord<String, byte[]>> emitter;
    private final Topics topics;

    ChannelPublisher(
            @Channel("records") @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER)
                    Emitter<ProducerRecord<String, byte[]>> emitter,
            Topics topics) {
        this.emitter = emitter;
        this.topics = topics;
    }

    @Override
    public CompletableFuture<Void> publish(Topic topic, @Nullable String key, @Nullable TopicRecord record) {
        byte[] value = record == null ? null : RecordJson.write(record);
        Integer partition = topic == Topic.LAUNCHES && key != null ? topics.partition(topic, key) : null;
        ProducerRecord<String, byte[]> message = new ProducerRecord<>(topics.name(topic), partition, key, value);
        CompletableFuture<Void> written = new CompletableFuture<>();
        // A client waits for each request before it sends the next, so holding requests back gathers no more of them.
        if (topic == Topic.SUBMIT) {
            send(message, written);
        } else {
            batcher.add(() -> send(message, written));
        }
        return written;
    }

    private void send(ProducerRecord<String, byte[]> message, CompletableFuture<Void> written) {
        try {
            emitter.send(message).whenComplete((done, failure) -> {
                if (failure == null) {
                    written.complete(null);
                } else {
                    written.completeExceptionally(failure);
                }
            });
        } catch (RuntimeException closed) {
            written.completeExceptionally(closed);
        }
    }
}
