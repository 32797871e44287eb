package dev.stoker.submitter;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.connectors.work.Task;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.submitter.launch.LaunchStore;
import dev.stoker.submitter.launch.OrderTasks;
import dev.stoker.submitter.launch.PendingOrder;
import dev.stoker.submitter.testing.FakeOwnership;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.MockWebServer;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.reactive.messaging.memory.InMemoryConnector;
import jakarta.enterprise.inject.Any;
import jakarta.inject.Inject;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.junit.jupiter.api.Test;

/** The service as Quarkus wires it, with the in-memory connector for Kafka and a mock API server. */
@QuarkusTest
@QuarkusTestResource(SubmitterTest.Surroundings.class)
class SubmitterTest {
    @Inject
    OrderTasks tasks;

    @Inject
    Publisher publisher;

    @Inject
    KubernetesClient client;

    @Inject
    @Readiness
    Submitter submitter;

    @Inject
    @Any
    InMemoryConnector connector;

    @Test
    void anOrderBecomesADriverWithTheOperatorsDefaultsAndIsReported() {
        RunDriver order = new RunDriver(PI, workload().of(PI));
        LaunchStore launchStore = new LaunchStore(publisher, List.of());

        Task.Next next = tasks.of(PI.key(), order.key(), PendingOrder.of(order), launchStore, new FakeOwnership())
                .run();

        assertThat(next).isEqualTo(new Task.Done());
        assertThat(client.configMaps()
                        .inNamespace("team")
                        .list()
                        .getItems()
                        .get(0)
                        .getData()
                        .get("spark.properties"))
                .contains("spark.eventLog.enabled=true", "spark.executor.memory=3g");
        assertThat(client.network()
                        .v1()
                        .ingresses()
                        .inNamespace("team")
                        .list()
                        .getItems()
                        .get(0)
                        .getSpec()
                        .getRules()
                        .get(0)
                        .getHost())
                .isEqualTo("pi.ui.test");
        assertThat(connector.<ProducerRecord<String, byte[]>>sink("records").received())
                .extracting(message -> message.getPayload().topic())
                .containsExactly("stoker.launches", "stoker.driver-status", "stoker.launches");
    }

    @Test
    void withoutKafkaTheServiceRunsAndIsNotReady() {
        assertThat(submitter.call().getStatus()).isEqualTo(HealthCheckResponse.Status.DOWN);
    }

    public static final class Surroundings implements QuarkusTestResourceLifecycleManager {
        private final KubernetesMockServer server = new KubernetesMockServer(
                new io.fabric8.mockwebserver.Context(),
                new MockWebServer(),
                new HashMap<>(),
                new KubernetesCrudDispatcher(),
                false);

        @Override
        public Map<String, String> start() {
            server.init(InetAddress.getLoopbackAddress(), 0);
            return Map.of(
                    "quarkus.arc.exclude-types", "dev.stoker.service.topics.KafkaMonitor",
                    "mp.messaging.outgoing.records.connector", "smallrye-in-memory",
                    "quarkus.kubernetes-client.api-server-url", "http://127.0.0.1:" + server.getPort(),
                    "stoker.submitter.spark-defaults.\"spark.eventLog.enabled\"", "true",
                    "stoker.submitter.namespace-defaults-dir", "src/test/resources/namespace-defaults",
                    "stoker.submitter.ingress-url-format", "{{$appName}}.ui.test");
        }

        @Override
        public void stop() {
            server.destroy();
        }
    }
}
