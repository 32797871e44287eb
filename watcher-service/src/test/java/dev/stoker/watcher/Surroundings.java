package dev.stoker.watcher;

import dev.stoker.events.Launch;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.MockWebServer;
import io.quarkus.test.Mock;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.smallrye.reactive.messaging.memory.InMemoryConnector;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** What the service finds around it in a test: an API server in memory, and no Kafka. */
public class Surroundings implements QuarkusTestResourceLifecycleManager {
    static final String SECRET = "hunter22";
    static final String VANISHED = "vanished-uid";

    private KubernetesMockServer server;

    @Override
    public Map<String, String> start() {
        server = new KubernetesMockServer(
                new io.fabric8.mockwebserver.Context(),
                new MockWebServer(),
                new HashMap<>(),
                new KubernetesCrudDispatcher(),
                false);
        server.init(InetAddress.getLoopbackAddress(), 0);
        Map<String, String> settings = new HashMap<>(InMemoryConnector.switchOutgoingChannelsToInMemory("records"));
        settings.put("quarkus.kubernetes-client.api-server-url", "http://127.0.0.1:" + server.getPort());
        settings.put("quarkus.arc.exclude-types", "dev.stoker.service.topics.KafkaMonitor");
        settings.put("stoker.watcher.event-wait", "100ms");
        settings.put("quarkus.log.category.\"io.fabric8.mockwebserver\".level", "WARN");
        return settings;
    }

    @Override
    public void stop() {
        server.destroy();
        InMemoryConnector.clear();
    }

    @Mock
    @Singleton
    static class Preemptions extends FakePreemptionTopic {}

    /** One driver was launched before the watcher started, and is no longer there. */
    @Mock
    @Singleton
    static class Launches implements LaunchFeed {
        @Override
        public CompletableFuture<Void> follow(Listener listener) {
            listener.onLaunch(
                    "key", new Launch(TestPod.ATTEMPT, "old-driver", VANISHED, true).withSecrets(List.of(SECRET)));
            return catchUp();
        }

        @Override
        public CompletableFuture<Void> catchUp() {
            return CompletableFuture.completedFuture(null);
        }
    }
}
