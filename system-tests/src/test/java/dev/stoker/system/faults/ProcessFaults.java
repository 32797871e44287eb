package dev.stoker.system.faults;

import static dev.stoker.system.faults.History.Expectation.ends;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Kills and freezes the suite's own processes. Each fault returns once work flows and its victims are ready again. */
final class ProcessFaults {
    /** The gc replica with this index commits seldom, which makes the time before a commit long enough to hit. */
    static final int SLOW_GC = 1;

    private final Installation stoker;
    private final Cluster cluster;
    private final ApiProxy proxy;
    private final Load load;
    private final Admin kafka;
    private final Outages outages;
    private final Witness witness;

    ProcessFaults(
            Installation stoker,
            Cluster cluster,
            ApiProxy proxy,
            Admin kafka,
            Load load,
            Witness witness,
            Outages outages) {
        this.stoker = stoker;
        this.cluster = cluster;
        this.proxy = proxy;
        this.kafka = kafka;
        this.load = load;
        this.witness = witness;
        this.outages = outages;
    }

    /** It starts again at once, half of the time with an empty disk. */
    void kill(Service service, Random random) {
        Pace.pauseUpTo(Duration.ofSeconds(3), random);
        killAndRestart(victim(service, random), random.nextBoolean());
    }

    void killUntilTakeover(Service service, Random random) {
        Pace.pauseUpTo(Duration.ofSeconds(3), random);
        ServiceProcess victim = victim(service, random);
        outages.measure(service.id() + " killed, and left dead", victim::kill);
        revive(List.of(victim));
    }

    /** Kills a submitter when the API server has carried out its call and the reply is yet to reach it. */
    void killAfter(String method, String pathPattern, Random random) {
        var sprung = proxy.trap(call -> call.replica().startsWith("submitter")
                && call.method().equals(method)
                && call.path().matches(pathPattern));
        Waits.await(method + " " + pathPattern)
                .atMost(Pace.PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .until(sprung::isDone);
        killAndRestart(replica(Service.SUBMITTER, sprung.join().replica()), random.nextBoolean());
    }

    /** Freezes gc whenever it has a transaction open, and kills it if the transaction then stays open. */
    void killBeforeCommit(Random random) {
        ServiceProcess victim = stoker.processes(Service.GC).get(SLOW_GC);
        AtomicReference<CompletableFuture<Void>> work = new AtomicReference<>(CompletableFuture.completedFuture(null));
        Waits.await("an open transaction of gc")
                .atMost(Pace.PATIENCE)
                .pollInterval(Duration.ofMillis(40))
                .until(() -> {
                    if (work.get().isDone()) {
                        work.set(Pace.meanwhile(load::probe));
                    }
                    if (!hasOpenTransaction(victim)) {
                        return false;
                    }
                    Programs.signal(victim, "STOP");
                    Pace.pause(Duration.ofMillis(100));
                    if (hasOpenTransaction(victim)) {
                        return true;
                    }
                    Programs.signal(victim, "CONT");
                    return false;
                });
        killAndRestart(victim, random.nextBoolean());
        work.get().join();
    }

    /** It thaws only after the other replica has done its work. */
    void freeze(Service service, Random random) {
        Pace.pauseUpTo(Duration.ofSeconds(3), random);
        ServiceProcess victim = victim(service, random);
        outages.measure(service.id() + " frozen", () -> Programs.signal(victim, "STOP"));
        Programs.signal(victim, "CONT");
        load.probe();
        victim.awaitReady(Waits.START_LIMIT);
    }

    void wipeAllDisks(Random random) {
        Pace.pauseUpTo(Duration.ofSeconds(3), random);
        outages.measure("all eight replicas killed and wiped", () -> {
            stoker.processes().forEach(ServiceProcess::kill);
            stoker.processes().forEach(process -> Scratch.wipe(stoker.dataDir(process)));
            stoker.processes().forEach(ServiceProcess::start);
        });
        stoker.awaitReady();
    }

    void resetSubmitterOffsets() {
        String group = stoker.name() + ".submitter";
        Map<TopicPartition, OffsetAndMetadata> beginning = new HashMap<>();
        IntStream.range(0, load.partitions())
                .forEach(partition -> beginning.put(
                        new TopicPartition(stoker.records().name(Topic.DRIVERS), partition), new OffsetAndMetadata(0)));
        stoker.processes(Service.SUBMITTER).forEach(ServiceProcess::kill);
        Admins.result(kafka.removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions())
                .all());
        Admins.result(kafka.alterConsumerGroupOffsets(group, beginning).all());
        revive(stoker.processes(Service.SUBMITTER));
        load.probe();
    }

    /** Besides the load's own pods, one succeeds and one is deleted. */
    void endPodsUnwatched() {
        ApplicationKey succeeds = load.key("unwatched-success");
        ApplicationKey vanishes = load.key("unwatched-deletion");
        load.submit(succeeds, "run", ends(State.SUCCEEDED, Reason.COMPLETED));
        load.submit(vanishes, "run", ends(State.FAILED, Reason.DRIVER_DELETED));
        Pod succeeding = load.awaitRunningDriver(succeeds);
        Pod vanishing = load.awaitRunningDriver(vanishes);
        stoker.processes(Service.WATCHER).forEach(ServiceProcess::kill);
        cluster.node().exit(succeeding, 0);
        witness.permitDeletion(vanishes, 1);
        cluster.client().resource(vanishing).withGracePeriod(0).delete();
        revive(stoker.processes(Service.WATCHER));
        load.probe();
    }

    private void killAndRestart(ServiceProcess victim, boolean wipe) {
        outages.measure(victim.service().id() + " killed and started again", () -> {
            victim.kill();
            if (wipe) {
                Scratch.wipe(stoker.dataDir(victim));
            }
            victim.start();
        });
        victim.awaitReady(Waits.START_LIMIT);
    }

    private static void revive(List<ServiceProcess> victims) {
        victims.forEach(ServiceProcess::start);
        victims.forEach(victim -> victim.awaitReady(Waits.START_LIMIT));
    }

    /** Of the watchers only the leader works. */
    ServiceProcess victim(Service service, Random random) {
        if (service != Service.WATCHER) {
            return stoker.processes(service).get(random.nextInt(2));
        }
        return replica(
                service,
                cluster.client()
                        .leases()
                        .inNamespace(Rights.shared().settings().get("stoker.lease-namespace"))
                        .withName(stoker.name() + "-watcher")
                        .get()
                        .getSpec()
                        .getHolderIdentity());
    }

    private ServiceProcess replica(Service service, String name) {
        return stoker.processes(service).get(name.contains(service.id() + "-0") ? 0 : 1);
    }

    /** A Streams client's transactional id holds the process id that it keeps in its folder. */
    private boolean hasOpenTransaction(ServiceProcess gc) throws IOException, ExecutionException, InterruptedException {
        Path metadata = stoker.dataDir(gc).resolve("streams/" + stoker.name() + ".gc/kafka-streams-process-metadata");
        String process =
                RecordJson.mapper().readTree(metadata.toFile()).get("processId").asText();
        return kafka
                .listTransactions(new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING)))
                .all()
                .get()
                .stream()
                .anyMatch(transaction -> transaction.transactionalId().contains(process));
    }
}
