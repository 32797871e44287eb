package dev.stoker.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.testkind.InMemoryGc;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The running gateway, with the real engine to answer for the registered kinds. */
abstract class EngineFixture extends GatewayFixture {
    final InMemoryGc gc = new InMemoryGc(App.EPOCH, output -> {
        if (output.value() == null) {
            broker.tombstone(output.topic(), output.key());
        } else {
            broker.append(output.topic(), output.key(), output.value());
        }
    });

    /** Hands the request that the gateway publishes to the engine, under the key that gc partitions by. */
    Reply write(Client client, String method, String path, String body) {
        int before = published(Topic.SUBMIT).size();
        CompletableFuture<Reply> reply = client.begin(method, path, body);
        soon().until(() -> published(Topic.SUBMIT).size() > before);
        ProducerRecord<String, byte[]> request = published(Topic.SUBMIT).get(before);
        assertThat(request.key()).startsWith("/" + path.split("[/?]", -1)[3] + "/" + namespace + "/");
        gc.submit(request.value());
        return reply.join();
    }
}
