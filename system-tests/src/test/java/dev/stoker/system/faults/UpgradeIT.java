package dev.stoker.system.faults;

import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Records;
import dev.stoker.system.harness.Release;
import dev.stoker.system.kubectl.Definitions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Rolls two replicas of each service from the last release to this checkout and back, under the fault suite's {@link
 * Load} and before its {@link Checker}. Each of the two builds leaves {@link Residents} to the other.
 */
class UpgradeIT {
    private static final int STORIES_A_SECOND = 1;
    private static final Duration GC_ASKS_AGAIN_AFTER = Duration.ofSeconds(15);

    private final Random seeds = new Random(1);
    private final List<Residents> residents = new ArrayList<>();
    private Installation stoker;
    private Load load;
    private Audit audit;

    @Test
    void neitherAnUpgradeNorTheWayBackRestartsADriverOrLosesARequest() {
        Cluster.assumeReal();
        long began = System.nanoTime();
        Artifacts release = Release.last();
        Cluster cluster = Cluster.shared();
        var unused = cluster.node();
        Definitions.installOwn();
        try (Installation started = Installation.named("upgrade")
                        .build(release)
                        .adjust((service, replica) -> replica.jvmFlags(Rollout.QUICKER_START))
                        .replicas(2)
                        .setting("stoker.resources.kubeflow", "true")
                        .setting("stoker.resources.apache", "true")
                        .start();
                Witness witness = new Witness(started, cluster)) {
            stoker = started;
            List<String> namespaces = new ArrayList<>(List.of(cluster.newNamespace()));
            Client client = new Client(stoker, witness);
            load = new Load(cluster, client, witness, stoker.name(), namespaces.get(0));
            audit = new Audit(stoker, witness, client, load, began);
            audit.watch(() -> {
                audit.begin("applications of the release");
                residents.add(new Residents(cluster, client, witness, stoker.name()));
                Rollout.ORDER.forEach(step -> roll(step, Artifacts.locate(), "this checkout"));

                audit.begin("applications of this checkout");
                residents.add(new Residents(cluster, client, witness, stoker.name()));
                List<List<Service>> back = new ArrayList<>(Rollout.ORDER);
                Collections.reverse(back);
                for (List<Service> step : back) {
                    Instant start = Instant.now();
                    roll(step, release, "the release");
                    if (step.contains(Service.GC)) {
                        withdrawInspections(start.minus(GC_ASKS_AGAIN_AFTER));
                    }
                }

                audit.begin("the end");
                audit.settle();
                Pace.together(residents, Residents::finish);
                audit.settle();
                residents.forEach(some -> namespaces.addAll(some.namespaces()));
                audit.deleteAll(namespaces);
            });
        }
    }

    /**
     * The cure of docs/upgrades.md, since the first release cannot withdraw an inspection that it takes over. An older
     * one was not open at the handover, and is left for the checker to find.
     */
    private void withdrawInspections(Instant askedAfter) {
        Records records = stoker.records();
        records.all(Topic.DRIVERS, InspectDriver.class).stream()
                .filter(order -> order.askedAt().isAfter(askedAfter))
                .forEach(order -> records.publish(Topic.DRIVERS, order.key(), (byte[]) null));
    }

    private void roll(List<Service> step, Artifacts build, String name) {
        audit.begin(step + " to " + name);
        load.during(STORIES_A_SECOND, seeds, () -> {
            Rollout.roll(stoker, step, build);
            load.probe();
            residents.forEach(Residents::assertUnchangedWhenApplied);
            residents.forEach(Residents::assertObjectsRun);
        });
    }
}
