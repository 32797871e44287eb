package dev.stoker.watcher;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.connectors.kubernetes.Informers;
import dev.stoker.connectors.kubernetes.Leadership;
import dev.stoker.connectors.kubernetes.Leases;
import dev.stoker.events.Launch;
import dev.stoker.service.Health;
import dev.stoker.service.StokerConfig;
import dev.stoker.watcher.cluster.ApiPodLookups;
import dev.stoker.watcher.cluster.ClusterFeed;
import dev.stoker.watcher.delivery.PreemptionPublisher;
import dev.stoker.watcher.delivery.PreemptionTopic;
import dev.stoker.watcher.delivery.ReportOutbox;
import dev.stoker.watcher.delivery.ScrubbingSink;
import dev.stoker.watcher.logs.ApiDriverLogs;
import dev.stoker.watcher.logs.LogOutbox;
import dev.stoker.watcher.tracking.PodTracker;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jspecify.annotations.Nullable;

/** Joins the watcher's parts. A replica campaigns only once it has read every pod and launch, so a leader can act. */
@Readiness
@Singleton
class Watcher implements Leadership.Listener, LaunchFeed.Listener, HealthCheck {
    /** Events only add to what pods say, so a watcher that cannot list them starts without. */
    private static final Duration EVENTS_PATIENCE = Duration.ofSeconds(5);

    private static final Duration RETRY = Duration.ofMillis(500);
    private static final Duration LAST_SENDS = Duration.ofSeconds(3);
    private static final Duration LAST_SENDS_CHECK = Duration.ofMillis(20);

    private final ThreadEventLoop loop;
    private final ApiPodLookups api;
    private final ReportOutbox outbox;
    private final PreemptionPublisher preemptions;
    private final ScrubbingSink reports;
    private final LogOutbox keptLogs;
    private final ApiDriverLogs logs;
    private final PodTracker tracker;
    private volatile @Nullable ClusterFeed cluster;
    private volatile @Nullable Leadership leadership;

    Watcher(
            WatcherConfig config,
            KubernetesClient client,
            Publisher publisher,
            PreemptionTopic topic,
            LaunchFeed launches,
            Clock clock,
            MeterRegistry meters) {
        this.loop = new ThreadEventLoop(clock);
        this.api = new ApiPodLookups(client, () -> cluster != null && cluster.isWatchingPods());
        this.outbox = new ReportOutbox(loop, publisher, this::isLeader);
        this.preemptions = new PreemptionPublisher(topic, clock, RETRY);
        this.reports = new ScrubbingSink(loop, launches::catchUp, outbox::add, preemptions::add);
        this.keptLogs = new LogOutbox(publisher, retry -> loop.execute(() -> loop.after(RETRY, retry)), meters);
        this.logs = new ApiDriverLogs(client, keptLogs, clock, reports::logScrubber);
        this.tracker = new PodTracker(
                loop,
                reports,
                api,
                logs,
                new PodTracker.Timing(config.eventWait(), config.executorInterval(), config.refusalCheckInterval()));
    }

    void start(
            @Observes StartupEvent event,
            StokerConfig config,
            Informers informers,
            Leases leases,
            LaunchFeed launches,
            MeterRegistry meters) {
        meters.gauge("stoker.watcher.leader", this, watcher -> watcher.isLeader() ? 1 : 0);
        meters.gauge("stoker.watcher.pods", tracker, PodTracker::size);
        meters.gauge("stoker.watcher.unsent", this, Watcher::unsent);
        preemptions.start();
        ClusterFeed feed = new ClusterFeed(informers, config.installation(), tracker, loop);
        cluster = feed;
        var unused = CompletableFuture.allOf(
                        launches.follow(this), feed.podsListed().thenCompose(listed -> feed.eventsListed()
                                .copy()
                                .completeOnTimeout(null, EVENTS_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)))
                .thenRunAsync(() -> leadership = leases.campaign("watcher", this), loop);
    }

    @Override
    public void onLaunch(String key, @Nullable Launch launch) {
        loop.execute(() -> {
            reports.onLaunch(key, launch);
            tracker.onLaunch(key, launch);
        });
    }

    /** Reports everything again, as a new leader does. */
    @Override
    public void onRecovered() {
        loop.execute(() -> {
            if (tracker.isLeading()) {
                tracker.standBy();
                lead();
            }
        });
    }

    /** Before the Lease is released and the channel is closed, so that what has been seen is still sent. */
    void stop(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) ShutdownEvent event) {
        if (cluster != null) {
            cluster.close();
        }
        CompletableFuture<Void> sent = new CompletableFuture<>();
        loop.execute(() -> completeOnceSent(sent));
        sent.completeOnTimeout(null, LAST_SENDS.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        loop.close();
        preemptions.close();
        api.close();
        logs.close();
    }

    private void completeOnceSent(CompletableFuture<Void> sent) {
        if (unsent() == 0) {
            sent.complete(null);
        } else {
            loop.after(LAST_SENDS_CHECK, () -> completeOnceSent(sent));
        }
    }

    @Override
    public void onElected() {
        loop.execute(this::lead);
    }

    private void lead() {
        tracker.lead(UUID.randomUUID().toString());
    }

    @Override
    public void onDeposed() {
        loop.execute(() -> {
            tracker.standBy();
            reports.clear();
            outbox.clear();
        });
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of(
                "watcher", leadership == null ? Optional.of("Still reading the pods and launches") : Optional.empty());
    }

    private boolean isLeader() {
        return leadership != null && leadership.isLeader();
    }

    private int unsent() {
        return reports.size() + outbox.size() + preemptions.size() + keptLogs.size();
    }
}
