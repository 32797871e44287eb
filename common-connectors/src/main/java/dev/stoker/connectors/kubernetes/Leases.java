package dev.stoker.connectors.kubernetes;

import dev.stoker.service.StokerConfig;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;

/** Elects one replica of a service for a job, by a Lease in {@code stoker.lease-namespace}. */
@Singleton
public class Leases {
    private static final Duration TIMEOUT = Duration.ofSeconds(4);

    private final KubernetesClient client;
    private final StokerConfig config;
    private final Clock clock;
    private final List<Leadership> campaigns = new CopyOnWriteArrayList<>();

    Leases(KubernetesClient client, StokerConfig config, Clock clock) {
        this.client = ApiCalls.withoutRetries(client, TIMEOUT);
        this.config = config;
        this.clock = clock;
    }

    /** Campaigns for the Lease {@code <installation>-<job>} until shutdown. Needs the verbs get, create and update. */
    public Leadership campaign(String job, Leadership.Listener listener) {
        String process = UUID.randomUUID().toString().substring(0, 8);
        String name = config.installation() + "-" + job;
        Leadership leadership = new Leadership(
                new LeaseLock(
                        client, config.leaseNamespace(), name, config.replica(), process, clock, System::nanoTime),
                listener);
        campaigns.add(leadership);
        leadership.start();
        return leadership;
    }

    Optional<String> trouble() {
        return campaigns.stream()
                .flatMap(leadership -> leadership.trouble().stream())
                .findFirst();
    }

    /** On the event and not on destruction, because the client must still be open. */
    void release(@Observes ShutdownEvent event) {
        campaigns.forEach(Leadership::close);
    }
}
