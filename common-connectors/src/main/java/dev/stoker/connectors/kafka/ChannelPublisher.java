package dev.stoker.connectors.kafka;

import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.service.Topics;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jspecify.annotations.Nullable;

/** Publishes through the {@code records} channel. Callers bound what they have in flight. */
// Made on first use: beans that set up HTTP routes are created before the channel is connected.
@ApplicationScoped
class ChannelPublisher implements Publisher {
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
        try {
            return emitter.send(new ProducerRecord<>(topics.name(topic), key, value))
                    .toCompletableFuture();
        } catch (IllegalStateException closed) {
            return CompletableFuture.failedFuture(closed);
        }
    }
}
