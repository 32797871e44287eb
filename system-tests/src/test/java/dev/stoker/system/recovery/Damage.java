package dev.stoker.system.recovery;

import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Waits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;

/** What an administrator's tools can do to an installation's topics, which are named without their prefix. */
final class Damage {
    private final Installation stoker;

    Damage(Installation stoker) {
        this.stoker = stoker;
    }

    void delete(String... topics) {
        call(admin -> admin.deleteTopics(Arrays.stream(topics).map(this::name).toList())
                .all());
    }

    /** With the broker's defaults. */
    void create(String topic) {
        call(admin -> admin.createTopics(List.of(new NewTopic(name(topic), 1, (short) 1)))
                .all());
    }

    void addPartitions(String topic, int total) {
        call(admin -> admin.createPartitions(Map.of(name(topic), NewPartitions.increaseTo(total)))
                .all());
    }

    void set(String topic, String setting, String value) {
        call(admin -> admin.incrementalAlterConfigs(Map.of(
                        new ConfigResource(ConfigResource.Type.TOPIC, name(topic)),
                        List.of(new AlterConfigOp(new ConfigEntry(setting, value), AlterConfigOp.OpType.SET))))
                .all());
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
