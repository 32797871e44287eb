package dev.stoker.gateway.resources;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.connectors.kubernetes.Informers;
import dev.stoker.connectors.kubernetes.Leadership;
import dev.stoker.connectors.kubernetes.Leases;
import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.requests.Requests;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.service.StokerConfig;
import dev.stoker.spec.ReaderSettings;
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
import java.util.stream.Stream;

/** Runs a controller for each enabled custom resource, in the one gateway replica that holds the Lease. */
@Singleton
class ControllerManager implements Leadership.Listener {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final List<ApiGroup> groups;
    private final List<KindNames> kinds;
    private final Set<String> namespaces;
    private final WorkQueue.Limits limits;
    private final Informers informers;
    private final Changes changes;
    private final ReaderSettings settings;
    private final ControllerContext context;
    private final List<ResourceController<?>> controllers = new CopyOnWriteArrayList<>();
    /** A future, because the first election may come before {@link Leases#campaign} has returned. */
    private final CompletableFuture<Leadership> leadership = new CompletableFuture<>();

    ControllerManager(
            ResourcesConfig config,
            StokerConfig stoker,
            KubernetesClient client,
            Informers informers,
            Changes changes,
            Requests requests,
            ReadModel readModel,
            ReaderSettings settings,
            Clock clock) {
        this.groups = Stream.of(ApiGroup.values())
                .filter(group -> group == ApiGroup.KUBEFLOW ? config.kubeflow() : config.apache())
                .toList();
        this.kinds = enabledKinds(config);
        this.namespaces = stoker.namespaces().orElse(Set.of());
        this.limits = WorkQueue.Limits.of(config.workers(), config.statusInterval());
        this.informers = informers;
        this.changes = changes;
        this.settings = settings;
        this.context = new ControllerContext(
                stoker.installation(),
                ApiCalls.withoutRetries(client, TIMEOUT),
                requests,
                readModel,
                clock,
                () -> leadership.join().isLeader());
    }

    void start(@Observes StartupEvent event, Leases leases, MeterRegistry meters) {
        Gauge.builder("stoker.resources.leader", () -> controllers.isEmpty() ? 0 : 1)
                .description("1 while this replica handles SparkApplication objects")
                .register(meters);
        Gauge.builder("stoker.resources.backlog", () -> controllers.stream()
                        .mapToInt(ResourceController::backlog)
                        .sum())
                .description("SparkApplication objects that wait to be handled")
                .register(meters);
        if (!groups.isEmpty() || !kinds.isEmpty()) {
            leadership.complete(leases.campaign("resources", this));
        }
    }

    @Override
    public void onElected() {
        onDeposed();
        OperatorRuns operatorRuns =
                new OperatorRuns(schedule -> controllers.forEach(controller -> controller.refresh(schedule)));
        groups.forEach(group -> run(new SparkObjectReconciler(group, context, operatorRuns)));
        kinds.forEach(kind -> run(
                kind.route().equals(ScheduleStatus.KIND)
                        ? new RegisteredKindReconciler(kind, context, new ScheduleSync(context, settings, operatorRuns))
                        : RegisteredKindReconciler.plain(kind, context)));
    }

    @Override
    public void onDeposed() {
        controllers.forEach(ResourceController::close);
        controllers.clear();
    }

    /** An operator that still has kubeflow's group also runs its schedules. */
    static List<KindNames> enabledKinds(ResourcesConfig config) {
        return ServedKinds.REGISTERED.stream()
                .map(Kind::names)
                .filter(kind -> switch (kind.route()) {
                    case ScheduleStatus.KIND -> config.kubeflow() && config.schedules();
                    case QueueStatus.KIND -> config.queues();
                    default -> true;
                })
                .toList();
    }

    private void run(ResourceReconciler<?> reconciler) {
        ResourceController<?> controller =
                new ResourceController<>(reconciler, context.readModel(), namespaces, limits);
        controllers.add(controller);
        controller.start(informers, changes);
    }
}
