package dev.stoker.system.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationKey;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.system.faults.ApiProxy.Treatment;
import dev.stoker.system.harness.Brokers;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Waits;
import dev.stoker.system.kubectl.Definitions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Runs a mixed load on two replicas of each service through a seeded {@link Schedule} of faults, and has the {@link
 * Checker} judge what a {@link Witness} saw. The seed fixes the faults and the applications, but not their timing.
 *
 * <p>Properties: {@code faults.seed}; {@code faults.long=true} for every kind of fault; {@code faults.only=KIND,…}.
 */
class FaultsIT {
    private static final long SEED = Long.getLong("faults.seed", 1);
    private static final Duration ROUND = Duration.ofSeconds(Boolean.getBoolean("faults.long") ? 12 : 6);
    private static final int OVERSIZE = 1_500_000;

    private final Random seeds = new Random(SEED);
    private final long began = System.nanoTime();
    private Load load;
    private ProcessFaults processes;
    private OutsideFaults outside;

    @Test
    void thePromisesHoldThroughFaults() throws Exception {
        Cluster.assumeReal();
        Cluster cluster = Cluster.shared();
        Schedule schedule = schedule();
        try (KafkaBroker broker = Brokers.create(Map.of());
                ApiProxy proxy = new ApiProxy(cluster.client().getConfiguration());
                Installation stoker = install(broker, proxy, cluster);
                Witness witness = new Witness(stoker, cluster)) {
            List<String> namespaces = List.of(cluster.newNamespace(), cluster.newNamespace());
            Client client = new Client(stoker, witness);
            load = new Load(cluster, client, witness, stoker.name(), namespaces.get(0));
            outside = new OutsideFaults(stoker, cluster, proxy, load, witness, namespaces.get(1));
            try (ProcessFaults opened = new ProcessFaults(stoker, cluster, proxy, load)) {
                processes = opened;
                load.probe();
                schedule.rounds().forEach(round -> play(round, schedule.applicationsPerRound()));
            }
            load.awaitStories();
            awaitNoViolation(witness, List.of());
            deleteAll(client, witness);
            report(schedule, awaitNoViolation(witness, namespaces), proxy);
        }
    }

    private Schedule schedule() {
        String only = System.getProperty("faults.only");
        if (only != null) {
            return Schedule.only(
                    Stream.of(only.split(",", -1)).map(Injection::valueOf).toList(), seeds);
        }
        return Boolean.getBoolean("faults.long") ? Schedule.whole(seeds) : Schedule.brief(seeds);
    }

    private static Installation install(KafkaBroker broker, ApiProxy proxy, Cluster cluster) {
        broker.start();
        var unused = cluster.node();
        Definitions.installOwn();
        Map<Service, Integer> made = new EnumMap<>(Service.class);
        return Installation.named("faults")
                .replicas(2)
                .broker(broker)
                .setting("stoker.resources.kubeflow", "true")
                .setting("stoker.partitions", Integer.toString(Load.PARTITIONS))
                .adjust((service, replica) -> {
                    int index = made.merge(service, 1, Integer::sum) - 1;
                    if (service != Service.GC) {
                        replica.kubeconfig(proxy.kubeconfig(
                                service.id() + "-" + index, Rights.shared().token(service)));
                    } else if (index == ProcessFaults.SLOW_GC) {
                        replica.setting("stoker.gc.commit-interval", "400ms");
                    }
                })
                .start();
    }

    private void play(Schedule.Round round, int applications) {
        System.out.printf("%4d s %s, meanwhile %s%n", seconds(), round.heavy(), round.light());
        load.start(applications, ROUND, seeds);
        List<CompletableFuture<Void>> faults = new ArrayList<>();
        for (Injection heavy : round.heavy()) {
            Random random = new Random(seeds.nextLong());
            faults.add(Pace.meanwhile(() -> inject(heavy, random)));
        }
        Random random = new Random(seeds.nextLong());
        for (Injection light : round.light()) {
            Pace.pauseUpTo(ROUND.dividedBy(round.light().size()), random);
            inject(light, new Random(random.nextLong()));
        }
        faults.forEach(CompletableFuture::join);
    }

    private void inject(Injection kind, Random random) {
        switch (kind) {
            case KILL_GATEWAY, KILL_GC, KILL_SUBMITTER, KILL_WATCHER ->
                processes.kill(kind.takes().get(0), random);
            case KILL_GATEWAY_UNTIL_TAKEOVER,
                    KILL_GC_UNTIL_TAKEOVER,
                    KILL_SUBMITTER_UNTIL_TAKEOVER,
                    KILL_WATCHER_UNTIL_TAKEOVER ->
                processes.killUntilTakeover(kind.takes().get(0), random);
            case KILL_AFTER_POD -> processes.killAfter("POST", ".*/pods", random);
            case KILL_AFTER_SERVICE -> processes.killAfter("POST", ".*/services", random);
            case KILL_AFTER_CONFIG_MAP -> processes.killAfter("POST", ".*/configmaps", random);
            case KILL_IN_TEARDOWN -> processes.killAfter("DELETE", ".*/pods/.*", random);
            case KILL_BEFORE_COMMIT -> processes.killBeforeCommit(random);
            case FREEZE_GC, FREEZE_SUBMITTER, FREEZE_WATCHER ->
                processes.freeze(kind.takes().get(0), random);
            case RESET_OFFSETS -> processes.resetSubmitterOffsets();
            case END_PODS_UNWATCHED -> processes.endPodsUnwatched();
            case KILL_BROKER -> processes.killBroker(random);
            case WIPE_ALL_DISKS -> processes.wipeAllDisks(random);
            case HANG_A_NAMESPACE -> outside.hangANamespace();
            case FILL_A_QUOTA -> outside.fillAQuota();
            case CUT_API -> outside.cutApi();
            case SLOW_API -> outside.mistreat(Treatment.SLOW, random);
            case ANSWER_429 -> outside.mistreat(Treatment.TOO_MANY_REQUESTS, random);
            case ANSWER_500 -> outside.mistreat(Treatment.SERVER_ERROR, random);
            case DROP_REPLIES -> outside.mistreat(Treatment.DROP_REPLY, random);
            case GARBAGE_RECORDS -> {
                byte[] noise = new byte[200];
                random.nextBytes(noise);
                outside.publish(noise, true);
            }
            case OVERSIZED_RECORDS ->
                outside.publish(("{\"text\":\"" + "x".repeat(OVERSIZE) + "\"}").getBytes(UTF_8), true);
            case UNKNOWN_RECORDS -> outside.publish("{\"type\":\"FromALaterRelease\"}".getBytes(UTF_8), false);
        }
    }

    private static void deleteAll(Client client, Witness witness) {
        Queue<ApplicationKey> remaining = new ConcurrentLinkedQueue<>();
        witness.expectations.replaceAll((key, expected) -> {
            if (!expected.removed()) {
                remaining.add(key);
            }
            return expected.andIsRemoved();
        });
        Stream.generate(() -> Pace.meanwhile(() -> Stream.generate(remaining::poll)
                        .takeWhile(Objects::nonNull)
                        .forEach(client::delete)))
                .limit(48)
                .toList()
                .forEach(CompletableFuture::join);
    }

    /** What is merely not done yet goes away with time; a broken promise stays. */
    private History awaitNoViolation(Witness witness, List<String> emptyNamespaces) {
        System.out.printf("%4d s checking%n", seconds());
        AtomicReference<History> history = new AtomicReference<>();
        Waits.await("the end of all violations, seed " + SEED)
                .atMost(Pace.PATIENCE)
                .pollInterval(Duration.ofSeconds(2))
                .untilAsserted(() -> {
                    history.set(witness.history(emptyNamespaces));
                    assertThat(Checker.violations(history.get())).isEmpty();
                });
        return history.get();
    }

    private void report(Schedule schedule, History history, ApiProxy proxy) {
        System.out.printf(
                "Seed %d, %d s: %d applications, %d driver pods, %d acknowledged requests, %d faults, %d mistreated API calls, no violation%n",
                SEED,
                seconds(),
                history.expectations().size(),
                history.drivers().stream()
                        .map(History.DriverChange::podUid)
                        .distinct()
                        .count(),
                history.acknowledged().size(),
                schedule.rounds().stream()
                        .mapToInt(round -> round.heavy().size() + round.light().size())
                        .sum(),
                proxy.mistreatedCalls());
        System.out.println("| Outage | Times | Longest until work resumed |\n|---|---|---|");
        processes
                .resumptions()
                .forEach((what, times) -> System.out.printf(
                        "| %s | %d | %.1f s |%n",
                        what, times.size(), Collections.max(times).toMillis() / 1000.0));
    }

    private long seconds() {
        return Duration.ofNanos(System.nanoTime() - began).toSeconds();
    }
}
