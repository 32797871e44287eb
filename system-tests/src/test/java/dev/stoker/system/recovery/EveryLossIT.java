package dev.stoker.system.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Request.DeleteRequested;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.backup.Commands;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Waits;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each topic on its own, and the loss of the whole Kafka. */
@EnabledIfSystemProperty(
        named = "it.test",
        matches = ".*EveryLossIT.*",
        disabledReason = "takes minutes: system-tests/run -Dit.test=EveryLossIT")
class EveryLossIT extends LossScenario {
    @ParameterizedTest
    @Order(1)
    @ValueSource(
            strings = {
                "status",
                "specs",
                "events",
                "dead-letters",
                "logs",
                "schedules",
                "queues",
                "drivers",
                "launches",
                "driver-status",
                "preemptions",
                "rekeyed",
                "submit"
            })
    void aTopicIsDeletedUnderRunningServices(String topic) {
        recoverFrom(() -> damage.delete(topic));

        assertAllGoesOn();
    }

    @Test
    @Order(2)
    void aToolMakesTopicsAnewWhileAllServicesAreDown() {
        stoker.processes().forEach(ServiceProcess::kill);
        recoverWhileDown(() -> {
            damage.delete("status", "drivers", "launches", "gc-timers-changelog");
            damage.create("status");
            damage.create("launches");
        });

        assertAllGoesOn();
    }

    @Test
    @Order(3)
    void theInventoryIsWrittenAgain() {
        long starts = logged(Service.GC, "Kafka Streams is RUNNING");
        damage.delete("gc-topics");
        Waits.await("gc").until(() -> logged(Service.GC, "Kafka Streams is RUNNING") > starts);
        recoverFrom(() -> damage.delete("status"));

        assertAllGoesOn();
    }

    @Test
    @Order(4)
    void aRecordThatItsTopicWouldRefuseCostsOneRequest() {
        recoverFrom(() -> damage.set("drivers", "max.message.bytes", "50000"));
        Waits.await("gc").until(() -> logged(Service.GC, "another max.message.bytes") > 0);

        Api.Reply reply = api.post(manifest("large").conf("spark.large", "x".repeat(60_000)));

        assertThat(reply.expect(400).body()).contains("max.message.bytes");
        assertAllGoesOn();
    }

    @Test
    @Order(5)
    void aGatewayThatMissedATombstoneDropsTheApplicationAllTheSame() {
        api.submit(manifest("deleted").script("exit:0"));
        await("deleted", status -> status.state() == State.SUCCEEDED);
        Map.of("delete.retention.ms", "100", "segment.ms", "100", "min.cleanable.dirty.ratio", "0")
                .forEach((setting, value) -> damage.set("status", setting, value));
        ServiceProcess gateway = stoker.process(Service.GATEWAY);
        String key = namespace + "/deleted";

        recoverFrom(() -> {
            Programs.signal(gateway, "STOP");
            Instant thaw = Instant.now().plusSeconds(13);
            try {
                // The first change answers the fetch that the gateway has left with the broker.
                stoker.records().publish(Topic.STATUS, key + "-other", (byte[]) null);
                stoker.records().publish(Topic.SUBMIT, key, deletion("deleted"));
                Waits.await("compaction").pollInterval(Duration.ofMillis(500)).until(() -> {
                    for (int i = 0; i < 4; i++) {
                        stoker.records().publish(Topic.STATUS, namespace + "/filler-" + i, (byte[]) null);
                    }
                    return Instant.now().isAfter(thaw)
                            && stoker.records().all(Topic.STATUS).stream()
                                    .noneMatch(record -> key.equals(record.key()));
                });
            } finally {
                Programs.signal(gateway, "CONT");
            }
        });

        api.get(Api.path(namespace, "deleted")).expect(404);
        damage.set("status", "delete.retention.ms", "86400000");
        assertAllGoesOn();
    }

    @Test
    @Order(6)
    void anEmptyKafkaIsNotMixedWithTheRightOneAndAllGoesOnWhenThatIsBack() {
        long rebuilds = logged(Service.GATEWAY, REBUILT);
        startBroker(Scratch.folder("empty-kafka"), false);
        Waits.await("the gateway's rebuild").until(() -> logged(Service.GATEWAY, REBUILT) > rebuilds);
        stoker.awaitReady();

        api.get(Api.path(namespace, "by-http")).expect(404);
        api.submit(manifest("elsewhere").script("exit:0"));
        await("elsewhere", status -> status.state() == State.SUCCEEDED);
        api.act(namespace, "by-http", "stop").expect(404);

        long later = logged(Service.GATEWAY, REBUILT);
        startBroker(kafkaFolder, true);
        Waits.await("the gateway's rebuild").until(() -> logged(Service.GATEWAY, REBUILT) > later);
        stoker.awaitReady();

        api.get(Api.path(namespace, "elsewhere")).expect(404);
        assertAllGoesOn();
    }

    @Test
    @Order(7)
    void anOlderCopyOfKafkaIsNotMixedWithWhatCameAfterIt() {
        Path copy = Scratch.folder("older-kafka");
        broker.kill();
        assertThat(Programs.run("cp", "-a", kafkaFolder + "/.", copy.toString()).exitCode())
                .isZero();
        startBroker(kafkaFolder, true);
        assertAllGoesOn();
        api.submit(manifest("later"));
        await("later", status -> status.state() == State.RUNNING);
        String pod = driver("later").getMetadata().getUid();

        recoverFrom(() -> startBroker(copy, true));

        api.get(Api.path(namespace, "later")).expect(404);
        api.act(namespace, "later", "stop").expect(404);
        assertAllGoesOn();
        assertThat(driver("later").getMetadata().getUid()).isEqualTo(pod);
    }

    @Test
    @Order(8)
    void tooFewReplicasAreLoggedAndCountedAndStopNothing() {
        try (ServiceProcess watcher = stoker.addReplica(Service.WATCHER, Map.of("stoker.replication-factor", "3"))) {
            watcher.awaitReady(Waits.START_LIMIT);

            assertThat(logged(Service.WATCHER, "fewer than 3 replicas")).isOne();
            assertThat(new Api(watcher.url()).get("/q/metrics").body())
                    .containsPattern("stoker_kafka_topics_under_replicated 1\\d");
        }
    }

    @Test
    @Order(9)
    void aRestoreUnderANewPrefixCuresAChangedOrALostChangelog() {
        Commands commands = new Commands(broker.bootstrapServers());
        Path file = Scratch.folder("backup").resolve("stoker.backup");
        String prefix = stoker.name() + ".";
        damage.addPartitions("gc-applications-changelog", 3);
        awaitAllStopped(".gc-applications-changelog has 3 partitions", "stoker backup");
        commands.backup(file, prefix).output();
        damage.delete("gc-specs-changelog");
        awaitAllStopped(".gc-specs-changelog was deleted", "stoker restore");

        stoker.processes().forEach(ServiceProcess::kill);
        commands.restore(file, "restored-" + prefix).output();
        for (Service service : Service.values()) {
            stoker.replace(
                    stoker.process(service), Artifacts.locate(), Map.of("stoker.topic-prefix", "restored-" + prefix));
        }
        api = stoker.awaitReady().api();

        assertAllGoesOn();
    }

    private void recoverWhileDown(Runnable harm) {
        recoverFrom(() -> {
            harm.run();
            stoker.processes().forEach(ServiceProcess::start);
            Waits.await("the gateway").ignoreExceptions().until(() -> api.get("/q/health/live"), reply -> true);
        });
    }

    private DeleteRequested deletion(String name) {
        return new DeleteRequested("delete-" + name, namespace, name, false, null, null);
    }
}
