package dev.stoker.system.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.BrokerCluster;
import dev.stoker.system.harness.Brokers;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Waits;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UnfitBrokerIT {
    /** Kafka's own default of three replicas is the usual reason for a lone broker to have no transactions. */
    @Test
    void aBrokerWithoutTransactionsOrCompactionIsNamedAsSuch() {
        Cluster.assumeReal();
        try (KafkaBroker broker = Brokers.create(
                Map.of("transaction.state.log.replication.factor", "3", "log.cleaner.enable", "false"))) {
            broker.start();
            try (Installation stoker = Installation.named("unfit")
                    .broker(broker)
                    .replicas(0)
                    .replicas(Service.GC, 1)
                    .launch()) {
                ServiceProcess gc = stoker.process(Service.GC);

                Waits.await("gc's readiness")
                        .atMost(Waits.START_LIMIT)
                        .ignoreExceptions()
                        .until(
                                () -> LossScenario.readiness(gc),
                                body -> body.contains("transaction.state.log.replication.factor"));
                assertThat(gc.isReady()).isFalse();
                assertThat(gc.log()).content().contains("transactions", "does no log compaction");
            }
        }
    }

    @Test
    void topicsThatWereMadeWhileOneOfThreeBrokersWasUpAreReported() {
        Cluster.assumeReal();
        try (BrokerCluster three = new BrokerCluster(List.of(), 1)) {
            three.broker(1).start();
            try (Installation stoker = Installation.named("early")
                    .broker(three.broker(1))
                    .replicas(0)
                    .replicas(Service.GC, 1)
                    .launch()) {
                ServiceProcess gc = stoker.process(Service.GC);
                Waits.await("the topics, and the wait for transactions")
                        .atMost(Waits.START_LIMIT)
                        .ignoreExceptions()
                        .until(() -> LossScenario.readiness(gc), body -> body.contains("transaction.state.log"));
                assertThat(gc.log()).content().doesNotContain("replicas, so the loss");

                three.broker(2).start();
                Waits.await("the warning for two brokers")
                        .atMost(Waits.START_LIMIT)
                        .untilAsserted(() -> assertThat(gc.log()).content().contains("fewer than 2 replicas"));
                three.start();

                gc.awaitReady(Waits.START_LIMIT);
                Waits.await("the warning").untilAsserted(() -> assertThat(gc.log())
                        .content()
                        .containsPattern("fewer than 3 replicas.*\\.submit.*kafka-reassign-partitions"));
                assertThat(new Api(gc.url()).get("/q/metrics").body())
                        .containsPattern("stoker_kafka_topics_under_replicated 1\\d");
            }
        }
    }
}
