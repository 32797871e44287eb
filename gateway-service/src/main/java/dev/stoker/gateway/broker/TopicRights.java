package dev.stoker.gateway.broker;

import dev.stoker.events.Topic;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.Topics;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** What Kafka's ACLs let the gateway do, for a topic that it can do without. */
@Singleton
public class TopicRights {
    private final KafkaClients clients;
    private final Topics topics;
    private final boolean kafka;

    TopicRights(
            KafkaClients clients,
            Topics topics,
            @ConfigProperty(name = "stoker-test.kafka", defaultValue = "true") boolean kafka) {
        this.clients = clients;
        this.topics = topics;
        this.kafka = kafka;
    }

    /** True only where Kafka says so. A question that gets no answer denies nothing. */
    public CompletionStage<Boolean> deniesReading(Topic topic) {
        return kafka
                ? CompletableFuture.supplyAsync(
                        () -> ask(topics.name(topic)), work -> new Thread(work, "topic-rights").start())
                : CompletableFuture.completedStage(false);
    }

    private boolean ask(String name) {
        try (Admin admin = clients.admin()) {
            Set<AclOperation> allowed = admin.describeTopics(
                            List.of(name), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                    .allTopicNames()
                    .thenApply(found -> Objects.requireNonNull(found.get(name)))
                    .get()
                    .authorizedOperations();
            return allowed != null && !allowed.contains(AclOperation.READ);
        } catch (ExecutionException | KafkaException e) {
            return e.getCause() instanceof TopicAuthorizationException;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
