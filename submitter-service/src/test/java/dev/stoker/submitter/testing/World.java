package dev.stoker.submitter.testing;

import dev.stoker.connectors.work.Task;
import dev.stoker.events.DriverOrder;
import dev.stoker.submitter.launch.Inspector;
import dev.stoker.submitter.launch.LaunchStore;
import dev.stoker.submitter.launch.Launcher;
import dev.stoker.submitter.launch.OrderTasks;
import dev.stoker.submitter.launch.PendingOrder;
import dev.stoker.submitter.launch.Remover;
import dev.stoker.submitter.launch.ReportPublisher;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Set;

/** A cluster and topics that outlive the submitters which a test starts on them. */
public final class World {
    public final FakeKubernetesApi cluster = new FakeKubernetesApi();
    public final FakeTopics topics = new FakeTopics();
    public Instant now = FakeKubernetesApi.DEADLINE.minusSeconds(30);
    public Set<String> namespaces = Set.of();

    public OrderTasks tasks() {
        ReportPublisher reports =
                new ReportPublisher(topics, Clock.fixed(now, ZoneOffset.UTC), new SimpleMeterRegistry());
        return new OrderTasks(
                new Launcher(cluster, Workloads.FACTORY, reports, Workloads.INSTALLATION, namespaces),
                new Remover(cluster, reports, Workloads.INSTALLATION),
                new Inspector(cluster, reports, Workloads.INSTALLATION),
                reports);
    }

    /** The order's job in a submitter that has just taken over. */
    public Task task(DriverOrder order, FakeOwnership ownership) {
        LaunchStore launchStore = new LaunchStore(topics, topics.launches.values());
        return tasks().of(order.id().key(), order.key(), PendingOrder.of(order), launchStore, ownership);
    }

    public Task task(DriverOrder order) {
        return task(order, new FakeOwnership());
    }

    /** Ends all interference. */
    public void heal() {
        cluster.interceptor = (call, server) -> server.get();
        topics.interceptor = Runnable::run;
    }
}
