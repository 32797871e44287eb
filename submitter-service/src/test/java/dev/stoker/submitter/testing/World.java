package dev.stoker.submitter.testing;

import dev.stoker.connectors.work.Task;
import dev.stoker.events.DriverOrder;
import dev.stoker.submitter.launch.HeldOrder;
import dev.stoker.submitter.launch.Inspector;
import dev.stoker.submitter.launch.Jobs;
import dev.stoker.submitter.launch.LaunchBook;
import dev.stoker.submitter.launch.Launcher;
import dev.stoker.submitter.launch.Remover;
import dev.stoker.submitter.launch.Reports;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Set;

/** A cluster and topics that outlive the submitters which a test starts on them. */
public final class World {
    public final FakeCluster cluster = new FakeCluster();
    public final FakeTopics topics = new FakeTopics();
    public Instant now = FakeCluster.DEADLINE.minusSeconds(30);
    public Set<String> namespaces = Set.of();

    public Jobs jobs() {
        Reports reports = new Reports(topics, Clock.fixed(now, ZoneOffset.UTC), new SimpleMeterRegistry());
        return new Jobs(
                new Launcher(cluster, Workloads.FACTORY, reports, Workloads.INSTALLATION, namespaces),
                new Remover(cluster, reports, Workloads.INSTALLATION),
                new Inspector(cluster, reports, Workloads.INSTALLATION),
                reports);
    }

    /** The order's job in a submitter that has just taken over. */
    public Task job(DriverOrder order, FakeClaim claim) {
        LaunchBook book = new LaunchBook(topics, topics.launches.values());
        return jobs().of(order.id().key(), order.key(), HeldOrder.of(order), book, claim);
    }

    public Task job(DriverOrder order) {
        return job(order, new FakeClaim());
    }

    /** Ends all interference. */
    public void heal() {
        cluster.interceptor = (call, server) -> server.get();
        topics.interceptor = Runnable::run;
    }
}
