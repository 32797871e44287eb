package dev.stoker.gateway.resources;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.connectors.kubernetes.Informers;
import dev.stoker.connectors.kubernetes.Leadership;
import dev.stoker.connectors.kubernetes.Leases;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.requests.Requests;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.service.StokerConfig;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Handles the enabled API groups in the one gateway replica that holds the Lease. */
@Singleton
class Bridge {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final ResourcesConfig config;
    private final Set<String> namespaces;
    private final KubernetesClient client;
    private final Informers informers;
    private final Changes changes;
    private final Reconciler.Gateway gateway;
    private final List<GroupTerm> terms = new CopyOnWriteArrayList<>();

    Bridge(
            ResourcesConfig config,
            StokerConfig stoker,
            KubernetesClient client,
            Informers informers,
            Changes changes,
            Requests requests,
            ReadModel readModel,
            Clock clock) {
        this.config = config;
        this.namespaces = stoker.namespaces().orElse(Set.of());
        this.client = ApiCalls.withoutRetries(client, TIMEOUT);
        this.informers = informers;
        this.changes = changes;
        this.gateway = new Reconciler.Gateway(stoker.installation(), requests, readModel, clock);
    }

    void start(
            @Observes StartupEvent event,
            Leases leases,
            MeterRegistry meters,
            @ConfigProperty(name = "stoker-test.kubernetes", defaultValue = "true") boolean kubernetes) {
        Gauge.builder("stoker.resources.leader", () -> terms.isEmpty() ? 0 : 1)
                .description("1 while this replica handles SparkApplication objects")
                .register(meters);
        Gauge.builder(
                        "stoker.resources.backlog",
                        () -> terms.stream().mapToInt(GroupTerm::backlog).sum())
                .description("SparkApplication objects that wait to be handled")
                .register(meters);
        if (kubernetes && (config.kubeflow() || config.apache())) {
            Campaign campaign = new Campaign();
            campaign.leadership.complete(leases.campaign("resources", campaign));
        }
    }

    private boolean enabled(ApiGroup group) {
        return switch (group) {
            case KUBEFLOW -> config.kubeflow();
            case APACHE -> config.apache();
        };
    }

    private final class Campaign implements Leadership.Listener {
        /** The first election may come before the campaign has been handed back. */
        private final CompletableFuture<Leadership> leadership = new CompletableFuture<>();

        @Override
        public void onElected() {
            onDeposed();
            for (ApiGroup group : ApiGroup.values()) {
                if (enabled(group)) {
                    ObjectApi api = new ObjectApi(client, group);
                    Reconciler reconciler =
                            new Reconciler(group, api, new ObjectEvents(client), gateway, leadership.join()::isLeader);
                    GroupTerm term = new GroupTerm(group, api, reconciler, namespaces, config);
                    terms.add(term);
                    term.start(informers, changes, gateway.readModel());
                }
            }
        }

        @Override
        public void onDeposed() {
            terms.forEach(GroupTerm::close);
            terms.clear();
        }
    }
}
