package dev.stoker.system.faults;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_ERROR;
import static dev.stoker.system.faults.History.Expectation.ends;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.PodMarks;
import dev.stoker.events.Reason;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.State;
import dev.stoker.system.faults.History.Expectation;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Records;
import dev.stoker.system.kubectl.Group;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The applications that run during the faults. Each follows a story whose end is known whatever the timing. */
final class Load {
    private static final Duration HESITATION = Duration.ofSeconds(2);
    private static final int UNATTENDED_MILLIS = 5000;

    private enum Story {
        SUCCEEDS,
        FAILS,
        COMES_BY_KAFKA,
        COMES_AS_AN_OBJECT,
        RECOVERS,
        USES_UP_ITS_RETRIES,
        RESTARTS_ALWAYS,
        EXPIRES,
        TIMES_OUT,
        IS_STOPPED,
        IS_UPDATED,
        IS_RESTARTED,
        IS_SUSPENDED,
        IS_DELETED,
        LOSES_ITS_POD
    }

    private final Cluster cluster;
    private final Client client;
    private final Witness witness;
    private final String installation;
    private final String namespace;
    private final AtomicInteger names = new AtomicInteger();
    private final List<CompletableFuture<Void>> stories = new CopyOnWriteArrayList<>();
    private int told;
    private volatile int partitions = 4;

    Load(Cluster cluster, Client client, Witness witness, String installation, String namespace) {
        this.installation = installation;
        this.cluster = cluster;
        this.client = client;
        this.witness = witness;
        this.namespace = namespace;
    }

    /** Starts that many stories within the period, and does not wait for them. */
    void start(int count, Duration period, Random seeds) {
        for (int i = 0; i < count; i++) {
            Story story = Story.values()[told++ % Story.values().length];
            ApplicationKey key =
                    key(namespace, story.name().toLowerCase(Locale.ROOT).replace('_', '-'));
            Random random = new Random(seeds.nextLong());
            meanwhile(() -> {
                Pace.pauseUpTo(period, random);
                witness.expectations.put(key, tell(story, key, random));
            });
        }
    }

    /** Publishes that many plain applications at one moment of the period, as a scheduler's tick does. */
    void startBatch(int count, Duration period, Random seeds) {
        List<ApplicationKey> batch =
                Stream.generate(() -> key("batch")).limit(count).toList();
        Random random = new Random(seeds.nextLong());
        meanwhile(() -> {
            Pace.pauseUpTo(period, random);
            Pace.together(batch, key -> {
                witness.expectations.put(key, ends(State.SUCCEEDED, COMPLETED));
                client.publish(key, apache(key, "exit:0"));
            });
        });
    }

    /** Begins a story, and does not wait for it. */
    void meanwhile(Runnable story) {
        stories.add(Pace.meanwhile(story));
    }

    /** Starts that many stories a second for as long as the work lasts. */
    void during(int rate, Random seeds, Runnable work) {
        Duration second = Duration.ofSeconds(1);
        CompletableFuture<Void> working = Pace.meanwhile(work);
        while (!working.isDone()) {
            start(rate, second, seeds);
            Pace.pause(second);
        }
        working.join();
    }

    /** Until their users have asked for all that they will. The applications may still run. */
    void awaitStories() {
        stories.forEach(CompletableFuture::join);
    }

    void assertNoStoryFailed() {
        stories.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
    }

    /**
     * Has that many applications admitted that need no further request, and whose attempts end within the next seconds.
     *
     * @param retries whether some have a second attempt. Without, every driver pod stays
     */
    Set<ApplicationKey> startUnattended(int count, boolean retries, Random random) {
        Map<ApplicationKey, Runnable> submissions = new HashMap<>();
        for (int i = 0; i < count; i++) {
            ApplicationKey key = key("unattended");
            String ok = "exit:0:" + random.nextInt(UNATTENDED_MILLIS);
            String error = "exit:1:" + random.nextInt(UNATTENDED_MILLIS);
            submissions.put(
                    key,
                    switch (i % (retries ? 4 : 2)) {
                        case 0 -> () -> submit(key, ok, ends(State.SUCCEEDED, COMPLETED));
                        case 1 -> () -> submit(key, error, ends(State.FAILED, DRIVER_ERROR));
                        case 2 -> () -> submit(key, apache(key, ok), ends(State.SUCCEEDED, COMPLETED));
                        default ->
                            () -> submit(
                                    key,
                                    retrying(key, error + "," + ok),
                                    ends(State.SUCCEEDED, DRIVER_ERROR, COMPLETED));
                    });
        }
        Pace.together(submissions.values(), Runnable::run);
        submissions.keySet().forEach(key -> witness.await(key, status -> true));
        return submissions.keySet();
    }

    int partitions() {
        return partitions;
    }

    void partitions(int count) {
        partitions = count;
    }

    /** Takes one new application in each partition through all four services, and waits until all have succeeded. */
    void probe() {
        List<ApplicationKey> probes = new ArrayList<>();
        while (probes.size() < partitions) {
            ApplicationKey key = key(namespace, "probe");
            if (Records.partition(key.toString(), partitions) == probes.size()) {
                probes.add(key);
            }
        }
        Pace.together(probes, key -> {
            submit(key, "exit:0", ends(State.SUCCEEDED, COMPLETED));
            witness.await(key, status -> status.state().isFinal());
        });
    }

    ApplicationKey key(String hint) {
        return key(namespace, hint);
    }

    ApplicationKey key(String inNamespace, String hint) {
        return new ApplicationKey(inNamespace, hint + "-" + names.incrementAndGet());
    }

    void submit(ApplicationKey key, String script, Expectation expectation) {
        submit(key, kubeflow(key, script), expectation);
    }

    private void submit(ApplicationKey key, Manifest manifest, Expectation expectation) {
        witness.expectations.put(key, expectation);
        client.create(manifest);
    }

    Pod awaitRunningDriver(ApplicationKey key) {
        ApplicationStatus status = witness.await(key, now -> now.state() == State.RUNNING);
        return cluster.pod(key.namespace(), status.driver().podName()).orElseThrow();
    }

    private Expectation tell(Story story, ApplicationKey key, Random random) {
        String ok = "exit:0:" + random.nextInt(1500);
        String error = "exit:1:" + random.nextInt(1500);
        return switch (story) {
            case SUCCEEDS -> create(kubeflow(key, ok), ends(State.SUCCEEDED, COMPLETED));
            case FAILS -> create(apache(key, error), ends(State.FAILED, DRIVER_ERROR));
            case RECOVERS -> create(retrying(key, error + "," + ok), ends(State.SUCCEEDED, DRIVER_ERROR, COMPLETED));
            case USES_UP_ITS_RETRIES -> create(retrying(key, error), ends(State.FAILED, DRIVER_ERROR, DRIVER_ERROR));
            case RESTARTS_ALWAYS ->
                create(
                        apache(key, ok)
                                .with(
                                        "/spec/applicationTolerations/restartConfig",
                                        Map.of(
                                                "restartPolicy",
                                                "Always",
                                                "maxRestartAttempts",
                                                1,
                                                "restartBackoffMillis",
                                                500)),
                        ends(State.SUCCEEDED, COMPLETED, COMPLETED));
            case EXPIRES ->
                create(
                        kubeflow(key, ok).with("/spec/timeToLiveSeconds", 1),
                        ends(State.SUCCEEDED, COMPLETED).andIsRemoved());
            case TIMES_OUT -> {
                witness.permitDeletion(key, 1);
                yield create(
                        retrying(key, "run").annotation("stoker.dev/timeout-seconds", "2"),
                        ends(State.FAILED, Reason.TIMED_OUT));
            }
            case COMES_BY_KAFKA -> {
                client.publish(kubeflow(key, ok), Mode.CREATE);
                yield ends(State.SUCCEEDED, COMPLETED);
            }
            case COMES_AS_AN_OBJECT -> createEditAndDeleteAnObject(key, ok);
            default -> {
                client.create(retrying(key, "run," + ok));
                Pace.pauseUpTo(HESITATION, random);
                witness.permitDeletion(key, 1);
                yield interfere(story, key, ok, random);
            }
        };
    }

    private Expectation interfere(Story story, ApplicationKey key, String ok, Random random) {
        switch (story) {
            case IS_STOPPED -> {
                client.act(key, "stop");
                return ends(State.STOPPED, Reason.STOPPED);
            }
            case IS_UPDATED -> {
                // Under another pod name, so that Kubernetes itself would allow both drivers at once.
                client.apply(kubeflow(key, ok).with("/spec/driver/podName", key.name() + "-updated"));
                return ends(State.SUCCEEDED, Reason.SUPERSEDED, COMPLETED);
            }
            case IS_RESTARTED -> {
                client.act(key, "restart");
                return ends(State.SUCCEEDED, Reason.SUPERSEDED, COMPLETED);
            }
            case IS_SUSPENDED -> {
                client.act(key, "suspend");
                Pace.pauseUpTo(HESITATION, random);
                client.act(key, "resume");
                return ends(State.SUCCEEDED, Reason.SUSPENDED, COMPLETED);
            }
            case IS_DELETED -> {
                client.delete(key);
                return ends(State.STOPPED, Reason.STOPPED).andIsRemoved();
            }
            default -> {
                cluster.client().resource(awaitRunningDriver(key)).delete();
                return ends(State.SUCCEEDED, Reason.DRIVER_DELETED, COMPLETED);
            }
        }
    }

    private Expectation createEditAndDeleteAnObject(ApplicationKey key, String ok) {
        Group.KUBEFLOW.create(kubeflow(key, "run").annotation(PodMarks.INSTALLATION, installation));
        witness.await(key, status -> status.state() == State.RUNNING);
        witness.permitDeletion(key, 1);
        Group.KUBEFLOW.patch(key.namespace(), key.name(), kubeflow(key, ok).toString());
        witness.await(key, status -> status.state().isFinal());
        Pace.await("the status of the object " + key)
                .pollInterval(Duration.ofSeconds(1))
                .until(
                        () -> Group.KUBEFLOW
                                .get(key.namespace(), key.name())
                                .at("/status/applicationState/state")
                                .asText(),
                        "COMPLETED"::equals);
        Group.KUBEFLOW.delete(key.namespace(), key.name());
        return ends(State.SUCCEEDED, Reason.SUPERSEDED, COMPLETED).andIsRemoved();
    }

    private Expectation create(Manifest manifest, Expectation expectation) {
        client.create(manifest);
        return expectation;
    }

    private static Manifest kubeflow(ApplicationKey key, String script) {
        return Manifest.kubeflow(key.namespace(), key.name()).script(script);
    }

    private static Manifest apache(ApplicationKey key, String script) {
        return Manifest.apache(key.namespace(), key.name()).script(script);
    }

    private static Manifest retrying(ApplicationKey key, String script) {
        return kubeflow(key, script).retries(1);
    }
}
