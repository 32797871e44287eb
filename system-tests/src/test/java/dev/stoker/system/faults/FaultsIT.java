package dev.stoker.system.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.system.faults.ApiProxy.Treatment;
import dev.stoker.system.harness.BrokerCluster;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Release;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.kubectl.Definitions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;

/**
 * Runs applications, schedules and queues on two replicas of each service and three brokers through a seeded {@link FaultPlan} of faults, and
 * has the {@link Checker} judge what a {@link Witness} saw. The seed fixes the faults and the applications, but not their
 * timing.
 *
 * <p>Properties: {@code faults.seed}; {@code faults.long=true} for every kind of fault; {@code faults.only=KIND,…} with
 * {@code faults.stories} and {@code faults.batch} in each round.
 */
class FaultsIT {
    private static final long SEED = Long.getLong("faults.seed", 1);
    private static final boolean LONG = Boolean.getBoolean("faults.long");
    private static final int OVERSIZE = 1_500_000;

    private final Random seeds = new Random(SEED);
    private final FaultPlan faultPlan = faultPlan();
    private BrokerCluster brokers;
    private Installation stoker;
    private Load load;
    private ScheduleLoad schedules;
    private QueueLoad queues;
    private Audit audit;
    private Residents residents;
    private ProcessFaults processes;
    private OutsideFaults outside;
    private KafkaFaults kafka;
    private ClockFaults time;
    private LossFaults losses;
    private int injected;

    @Test
    void thePromisesHoldThroughFaults() throws Exception {
        Cluster.assumeReal();
        long began = System.nanoTime();
        Cluster cluster = Cluster.shared();
        boolean upgrades = faultPlan.rounds().get(0).heavy().contains(Injection.UPGRADE);
        Artifacts first = upgrades ? Release.last() : Artifacts.locate();
        try (Clocks clocks = new Clocks();
                BrokerCluster three = new BrokerCluster(Places.ALL, BrokerCluster.SIZE);
                ApiProxy proxy = new ApiProxy(cluster.client().getConfiguration());
                Installation started = install(first, three, proxy, clocks, cluster);
                Witness witness = new Witness(started, cluster);
                Admin admin = Admin.create(started.records().settings())) {
            stoker = started;
            List<String> namespaces =
                    new ArrayList<>(List.of(cluster.newNamespace(), cluster.newNamespace(), cluster.newNamespace()));
            Client client = new Client(stoker, witness);
            load = new Load(cluster, client, witness, stoker.name(), namespaces.get(0));
            audit = new Audit(stoker, witness, client, load, began);
            Outages outages = new Outages(load);
            outside = new OutsideFaults(stoker, cluster, proxy, load, witness, namespaces.get(1));
            processes = new ProcessFaults(stoker, cluster, proxy, admin, load, witness, outages);
            kafka = new KafkaFaults(stoker, brokers, admin, processes, outages);
            time = new ClockFaults(stoker, clocks, processes, outages);
            audit.watch(() -> {
                audit.begin("the start, seed " + SEED);
                residents = new Residents(cluster, client, witness, stoker.name());
                namespaces.addAll(residents.namespaces());
                kafka.awaitInSync();
                // The last release knows no schedules or queues, so they come after the upgrade.
                if (upgrades) {
                    play(0);
                }
                witness.followObjects();
                queues = new QueueLoad(cluster, client, witness, load, namespaces.get(2));
                schedules = new ScheduleLoad(client, witness, load, queues, namespaces.get(2), faultPlan.period());
                losses = new LossFaults(
                        stoker, cluster, admin, client, load, schedules, queues, residents, witness, audit, outages);
                IntStream.range(upgrades ? 1 : 0, faultPlan.rounds().size()).forEach(this::play);
                audit.begin("the end");
                audit.settle();
                kafka.awaitInSync();
                Pace.together(List.<Runnable>of(residents::finish, queues::finish, schedules::finish), Runnable::run);
                audit.settle();
                audit.begin("the deletion of all");
                report(audit.deleteAll(namespaces), proxy, outages);
            });
        }
    }

    private FaultPlan faultPlan() {
        String only = System.getProperty("faults.only");
        if (only != null) {
            return FaultPlan.only(only, seeds);
        }
        return LONG ? FaultPlan.whole(seeds) : FaultPlan.brief(seeds);
    }

    /** Each replica has its own way to Kafka and to Kubernetes, and its own clock. */
    private Installation install(Artifacts build, BrokerCluster three, ApiProxy proxy, Clocks clocks, Cluster cluster) {
        brokers = three;
        brokers.start();
        var unused = cluster.node();
        Definitions.installOwn();
        Installation.Builder plan = plan().replicas(2).build(build);
        for (Service service : Service.values()) {
            for (String place : Places.of(service)) {
                plan.adjust(place, replica -> clocks.install(place, replica));
                plan.adjust(place, replica -> replica.kafka(brokers.link(place).bootstrapServers()));
                if (service != Service.GC) {
                    Path kubeconfig = proxy.kubeconfig(place, Rights.shared().token(service));
                    plan.adjust(place, replica -> replica.kubeconfig(kubeconfig));
                }
            }
        }
        boolean dense = faultPlan.rounds().stream().anyMatch(round -> round.batch() > 0);
        // On three brokers that share the machine a commit is dear, and a dense run needs few of them.
        for (String place : dense ? Places.of(Service.GC) : List.of("gc-" + ProcessFaults.SLOW_GC)) {
            plan.adjust(place, replica -> replica.setting("stoker.gc.commit-interval", "500ms"));
        }
        brokers.awaitReady();
        return plan.start();
    }

    private Installation.Builder plan() {
        return Installation.named("faults")
                .adjust((service, replica) -> replica.jvmFlags(Rollout.QUICKER_START))
                .broker(brokers.broker(1))
                .setting("kafka.bootstrap.servers", brokers.bootstrapServers())
                .setting("stoker.resources.kubeflow", "true")
                .setting("stoker.resources.apache", "true");
    }

    private void play(int index) {
        FaultPlan.Round round = faultPlan.rounds().get(index);
        audit.begin("round %d of %d, after %d faults: %s, meanwhile %s"
                .formatted(index + 1, faultPlan.rounds().size(), injected, round.heavy(), round.light()));
        List<Runnable> faults = new ArrayList<>();
        Injection first = round.heavy().get(0);
        if (first.isLoss()) {
            Random random = new Random(seeds.nextLong());
            faults.add(() -> lose(round.heavy(), round.stories(), random));
        } else {
            // An upgrade takes several periods, and the load must last as long.
            load.start(round.stories(), faultPlan.period().multipliedBy(first == Injection.UPGRADE ? 4 : 1), seeds);
            load.startBatch(round.batch(), faultPlan.period(), seeds);
            if (first != Injection.UPGRADE) {
                schedules.start(faultPlan.period(), seeds);
                queues.start(faultPlan.period(), seeds);
            }
            for (Injection heavy : round.heavy()) {
                Random random = new Random(seeds.nextLong());
                faults.add(() -> inject(heavy, random));
            }
        }
        for (Injection light : round.light()) {
            Random random = new Random(seeds.nextLong());
            faults.add(() -> {
                Pace.pauseUpTo(faultPlan.period(), random);
                inject(light, random);
            });
        }
        Pace.together(faults, Runnable::run);
        injected += round.faults();
    }

    private void lose(List<Injection> kinds, int applications, Random random) {
        Injection kind = kinds.get(0);
        switch (kind) {
            case DELETE_GC_RECEIPTS_CHANGELOG -> losses.deleteReceipts(kind.topic(), applications, random);
            case DELETE_GC_APPLICATIONS_CHANGELOG ->
                losses.deleteAndRestore(kind.topic(), load.partitions(), applications, random);
            case DELETE_GC_SPECS_CHANGELOG ->
                losses.deleteAndRestore(kind.topic(), load.partitions() + 1, applications, random);
            case EMPTY_KAFKA -> losses.startOnAnEmptyKafka(plan(), applications, random);
            default -> losses.delete(kinds.stream().map(Injection::topic).toList(), applications, random);
        }
    }

    private void inject(Injection kind, Random random) {
        switch (kind) {
            case KILL_GATEWAY, KILL_GC, KILL_SUBMITTER, KILL_WATCHER -> processes.kill(kind.service(), random);
            case KILL_GATEWAY_UNTIL_TAKEOVER,
                    KILL_GC_UNTIL_TAKEOVER,
                    KILL_SUBMITTER_UNTIL_TAKEOVER,
                    KILL_WATCHER_UNTIL_TAKEOVER -> processes.killUntilTakeover(kind.service(), random);
            case KILL_AFTER_POD -> processes.killAfter("POST", ".*/pods", random);
            case KILL_AFTER_SERVICE -> processes.killAfter("POST", ".*/services", random);
            case KILL_AFTER_CONFIG_MAP -> processes.killAfter("POST", ".*/configmaps", random);
            case KILL_IN_TEARDOWN -> processes.killAfter("DELETE", ".*/pods/.*", random);
            case KILL_BEFORE_COMMIT -> processes.killBeforeCommit(random);
            case FREEZE_GC, FREEZE_SUBMITTER, FREEZE_WATCHER -> processes.freeze(kind.service(), random);
            case RESET_OFFSETS -> processes.resetSubmitterOffsets();
            case END_PODS_UNWATCHED -> processes.endPodsUnwatched();
            case CUT_OFF_GATEWAY, CUT_OFF_GC, CUT_OFF_SUBMITTER, CUT_OFF_WATCHER -> kafka.cut(kind.service(), random);
            case KILL_LEADER -> kafka.killLeader(random);
            case KILL_GROUP_COORDINATOR -> kafka.killGroupCoordinator(random);
            case KILL_TRANSACTION_COORDINATOR -> kafka.killTransactionCoordinator(random);
            case KILL_CONTROLLER -> kafka.killController(random);
            case KILL_ALL_BROKERS -> kafka.killAll(random);
            case STALL_A_LINK -> kafka.stallALink(random);
            case RESET_A_LINK -> kafka.resetALink(random);
            case CLOCKS_AHEAD -> time.runAhead(random);
            case CLOCKS_BEHIND -> time.fallBehind(random);
            case JITTER_A_CLOCK -> time.jitter(random);
            case UPGRADE -> {
                Rollout.ORDER.forEach(step -> Rollout.roll(stoker, step, Artifacts.locate()));
                residents.assertUnchangedWhenApplied();
            }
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
            default -> throw new IllegalArgumentException(kind + " needs a round of its own");
        }
    }

    private void report(History history, ApiProxy proxy, Outages outages) {
        System.out.printf(
                "Seed %d, %d s: %d applications, %d runs of schedules, %d driver pods, %d acknowledged requests, %d faults, %d mistreated API calls, no violation%n",
                SEED,
                audit.seconds(),
                history.expectations().size(),
                history.objects().starts().size(),
                history.drivers().stream()
                        .map(History.DriverChange::podUid)
                        .distinct()
                        .count(),
                history.acknowledged().size(),
                injected,
                proxy.mistreatedCalls());
        outages.print();
        if (LONG) {
            assertThat(history.expectations().size()).isGreaterThanOrEqualTo(FaultPlan.LONG_APPLICATIONS);
            assertThat(injected).isGreaterThanOrEqualTo(FaultPlan.LONG_FAULTS);
        }
    }
}
