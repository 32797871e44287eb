package dev.stoker.system.recovery;

import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Waits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;

/** What an administrator's tools can do to an installation's topics, which are named without their prefix. */
final class Damage {
    private final Installation stoker;

    Damage(Installation stoker) {
        this.stoker = stoker;
    }

    void delete(String... topics) {
        call(admin -> admin.deleteTopics(Arrays.stream(topics).map(this::name).toList())
                .all());
        stoker.records().forgetPartitions();
    }

    /** With the broker's defaults, unless a write has made the broker do so already. */
    void create(String topic) {
        try {
            call(admin -> admin.createTopics(List.of(new NewTopic(name(topic), 1, (short) 1)))
                    .all());
        } catch (IllegalStateException e) {
            if (!(e.getCause().getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
    }

    void addPartitions(String topic, int total) {
        call(admin -> admin.createPartitions(Map.of(name(topic), NewPartitions.increaseTo(total)))
                .all());
        stoker.records().forgetPartitions();
    }

    void set(String topic, String setting, String value) {
        call(admin -> admin.incrementalAlterConfigs(Map.of(
                        new ConfigResource(ConfigResource.Type.TOPIC, name(topic)),
                        List.of(new AlterConfigOp(new ConfigEntry(setting, value), AlterConfigOp.OpType.SET))))
                .all());
    }

    /** Commits that offset in partition 0, as a member does that has not noticed the topic's replacement. */
    void commit(String group, String topic, long offset, int leaderEpoch) {
        var offsets =
                Map.of(new TopicPartition(name(topic), 0), new OffsetAndMetadata(offset, Optional.of(leaderEpoch), ""));
        Waits.await("a commit for the group " + group)
                .ignoreException(IllegalStateException.class)
                .untilAsserted(() -> call(admin ->
                        admin.alterConsumerGroupOffsets(name(group), offsets).all()));
    }

    /** Waits until the group has no member. */
    void deleteGroup(String group) {
        Waits.await("the deletion of the group " + group)
                .ignoreException(IllegalStateException.class)
                .untilAsserted(() -> call(admin ->
                        admin.deleteConsumerGroups(List.of(name(group))).all()));
    }

    private String name(String suffix) {
        return stoker.name() + "." + suffix;
    }

    private void call(Function<Admin, KafkaFuture<Void>> call) {
        try (Admin admin = Admin.create(stoker.records().settings())) {
            call.apply(admin).get();
        } catch (ExecutionException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
