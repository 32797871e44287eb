package dev.stoker.system.faults;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_ERROR;
import static dev.stoker.system.faults.History.Expectation.ends;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.system.faults.History.Expectation;
import dev.stoker.system.faults.ObjectHistory.Charge;
import dev.stoker.system.faults.ObjectHistory.QueueLimits;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.PodStatuses;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * Two queues. A stream of applications passes through one. The other has a single place, whose holder and two waiting
 * applications stay as they are until {@link #finish}.
 */
final class QueueLoad {
    /** Each limit binds alone: at five small applications, two wide ones and a small one, or two heavy ones. */
    private static final QueueLimits STREAM_LIMITS = new QueueLimits(4, 11, 9216);

    private static final Duration HESITATION = Duration.ofSeconds(2);

    /** While several faults strike, the queue passes only about this many in a round, besides the schedules' runs. */
    private static final int STORIES_IN_A_ROUND = 4;

    private static final int DRIVER_MEBIBYTES = 512;

    private enum Story {
        SUCCEEDS,
        FAILS,
        RECOVERS,
        IS_STOPPED,
        IS_DELETED,
        IS_UPDATED,
        IS_SUSPENDED,
        IS_PREEMPTED
    }

    /** Of an application's one executor. */
    private enum Size {
        SMALL(1, 512),
        WIDE(4, 512),
        HEAVY(1, 4096);

        private final int cores;
        private final int mebibytes;

        Size(int cores, int mebibytes) {
            this.cores = cores;
            this.mebibytes = mebibytes;
        }
    }

    private final Cluster cluster;
    private final Client client;
    private final Witness witness;
    private final Load load;
    private final ObjectKey stream;

    /** In the order in which they are to run. */
    private final List<ApplicationKey> parked;

    private int told;

    /** Returns once both queues exist, and the second is full. */
    QueueLoad(Cluster cluster, Client client, Witness witness, Load load, String namespace) {
        this.cluster = cluster;
        this.client = client;
        this.witness = witness;
        this.load = load;
        this.stream = create(namespace, "stream", STREAM_LIMITS);
        ObjectKey single = create(namespace, "single", new QueueLimits(1, 100, 100_000));
        ApplicationKey holder = park(single, 0, State.RUNNING);
        ApplicationKey routine = park(single, 0, State.ACCEPTED);
        ApplicationKey urgent = park(single, 1, State.ACCEPTED);
        this.parked = List.of(holder, urgent, routine);
    }

    /** Sends a small application through the stream's queue. */
    Manifest join(Manifest manifest) {
        return join(stream, manifest, Size.SMALL, 0);
    }

    /** Starts the next stories within the period, and does not wait for them. */
    void start(Duration period, Random seeds) {
        for (int i = 0; i < STORIES_IN_A_ROUND; i++) {
            Story story = Story.values()[told++ % Story.values().length];
            ApplicationKey key =
                    key("queued-" + story.name().toLowerCase(Locale.ROOT).replace('_', '-'));
            Random random = new Random(seeds.nextLong());
            load.meanwhile(() -> {
                Pace.pauseUpTo(period, random);
                witness.expectations.put(key, tell(story, key, random));
            });
        }
    }

    /** Has more applications accepted than the queue admits at once. They need no further request. */
    Set<ApplicationKey> startUnattended(Random seeds) {
        Map<ApplicationKey, Manifest> manifests = new HashMap<>();
        for (int i = 0; i < STREAM_LIMITS.applications() + 2; i++) {
            ApplicationKey key = key("queued-unattended");
            manifests.put(key, manifest(key, "exit:0:" + seeds.nextInt(1500), seeds));
        }
        Pace.together(manifests.keySet(), key -> {
            witness.expectations.put(key, ends(State.SUCCEEDED, COMPLETED));
            client.create(manifests.get(key));
            witness.await(key, status -> true);
        });
        return manifests.keySet();
    }

    /** Ends the single place's holders in turn. One that is admitted out of order runs on, and blocks the others. */
    void finish() {
        for (ApplicationKey key : parked) {
            witness.expectations.put(key, ends(State.SUCCEEDED, COMPLETED));
            cluster.node().exit(load.awaitRunningDriver(key), 0);
        }
    }

    private Expectation tell(Story story, ApplicationKey key, Random random) {
        String ok = "exit:0:" + random.nextInt(1000);
        String error = "exit:1:" + random.nextInt(1000);
        switch (story) {
            case SUCCEEDS -> {
                client.create(manifest(key, ok, random));
                return ends(State.SUCCEEDED, COMPLETED);
            }
            case FAILS -> {
                client.create(manifest(key, error, random));
                return ends(State.FAILED, DRIVER_ERROR);
            }
            case RECOVERS -> {
                client.create(manifest(key, error + "," + ok, random).retries(1));
                return ends(State.SUCCEEDED, DRIVER_ERROR, COMPLETED);
            }
            case IS_PREEMPTED -> {
                client.create(manifest(key, "run," + ok, random).retries(1));
                cluster.node().report(load.awaitRunningDriver(key), pod -> {
                    PodStatuses.terminated(pod, PodStatuses.sparkContainer(pod), 143, "Error", null);
                    PodStatuses.condition(pod, "DisruptionTarget", "True", "PreemptionByScheduler", null);
                });
                return ends(State.SUCCEEDED, Reason.PREEMPTED, COMPLETED);
            }
            default -> {
                client.create(manifest(key, "run", random));
                Pace.pauseUpTo(HESITATION, random);
                witness.permitDeletion(key, 1);
                return interfere(story, key, ok, random);
            }
        }
    }

    /** The request races with the admission, so the attempt that it ends may never have begun. */
    private Expectation interfere(Story story, ApplicationKey key, String ok, Random random) {
        switch (story) {
            case IS_STOPPED -> {
                client.act(key, "stop");
                return withOrWithoutFirst(key, ends(State.STOPPED, Reason.STOPPED));
            }
            case IS_DELETED -> {
                client.delete(key);
                return withOrWithoutFirst(key, ends(State.STOPPED, Reason.STOPPED))
                        .andIsRemoved();
            }
            case IS_UPDATED -> {
                // Often to another size, which the place that it may hold does not cover.
                client.apply(manifest(key, ok, random));
                return withOrWithoutFirst(key, ends(State.SUCCEEDED, Reason.SUPERSEDED, COMPLETED));
            }
            default -> {
                client.act(key, "suspend");
                witness.await(key, status -> status.state() == State.SUSPENDED);
                client.act(key, "resume");
                cluster.node().exit(load.awaitRunningDriver(key), 0);
                return withOrWithoutFirst(key, ends(State.SUCCEEDED, Reason.SUSPENDED, COMPLETED));
            }
        }
    }

    private Expectation withOrWithoutFirst(ApplicationKey key, Expectation whole) {
        List<Reason> all = whole.attempts();
        int begun = witness.await(key, status -> status.state().isFinal())
                .attempts()
                .size();
        return begun < all.size() ? new Expectation(whole.state(), all.subList(1, all.size()), false) : whole;
    }

    private ObjectKey create(String namespace, String name, QueueLimits limits) {
        ObjectKey key = new ObjectKey(QueueStatus.KIND, namespace, name);
        witness.objects.expectQueue(key, limits);
        Map<String, ?> spec = Map.of(
                "maxApplications", limits.applications(),
                "cpu", Integer.toString(limits.cores()),
                "memory", limits.mebibytes() + "Mi");
        witness.awaitAnswer(client.apply(QueueStatus.KIND, Manifest.queue(namespace, name, spec)));
        return key;
    }

    private ApplicationKey park(ObjectKey queue, int priority, State state) {
        ApplicationKey key = key("parked");
        witness.expectations.put(key, ends(state));
        client.create(join(queue, Manifest.kubeflow(key.namespace(), key.name()).script("run"), Size.SMALL, priority));
        witness.await(key, status -> status.state() == state && status.queue() != null);
        return key;
    }

    private ApplicationKey key(String hint) {
        return load.key(stream.namespace(), hint);
    }

    private Manifest manifest(ApplicationKey key, String script, Random random) {
        List<Size> sizes = List.of(Size.SMALL, Size.SMALL, Size.WIDE, Size.HEAVY);
        return join(
                stream,
                Manifest.kubeflow(key.namespace(), key.name()).script(script),
                sizes.get(random.nextInt(sizes.size())),
                random.nextInt(-1, 2));
    }

    private static Manifest join(ObjectKey queue, Manifest manifest, Size size, int priority) {
        var charge = new Charge(queue, 1 + size.cores, withOverhead(DRIVER_MEBIBYTES) + withOverhead(size.mebibytes));
        return manifest.label(QueuePlace.LABEL, queue.name())
                .annotation("stoker.dev/priority", Integer.toString(priority))
                .with("/spec/driver/memory", DRIVER_MEBIBYTES + "m")
                .with("/spec/executor/cores", size.cores)
                .with("/spec/executor/memory", size.mebibytes + "m")
                .conf("spark.kubernetes.driver.annotation." + Charge.ANNOTATION, charge.format());
    }

    /** Spark's default for a JVM. */
    private static int withOverhead(int mebibytes) {
        return mebibytes + Math.max(384, mebibytes / 10);
    }
}
