package dev.stoker.system.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.PodMarks;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Brokers;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Records;
import dev.stoker.system.harness.Release;
import dev.stoker.system.harness.ScriptedNode;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.ResourceQuota;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Backups of real installations, and the services started on what was restored. */
class BackupIT {
    private static final String BUSY_QUEUE = "busy";
    private static final Map<String, State> STATES = Map.of(
            "starting", State.STARTING,
            "running", State.RUNNING,
            "stopping", State.STOPPING,
            "restarting", State.RESTARTING,
            "suspended", State.SUSPENDED,
            "succeeded", State.SUCCEEDED,
            "failed", State.FAILED,
            "stopped", State.STOPPED);

    private final Cluster cluster = Cluster.shared();
    private final String namespace = cluster.newNamespace();
    private final Commands stoker = new Commands(Brokers.shared().bootstrapServers());
    private final List<String> created = new CopyOnWriteArrayList<>();
    private final List<String> deleted = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    @BeforeAll
    static void takesTooLongForEveryBuild() {
        Cluster.assumeReal();
    }

    @Test
    void aBusyInstallationMovesToOtherPartitionsAndRunsNothingAgain() throws IOException {
        ScriptedNode node = cluster.node();
        String full = cluster.newNamespace();
        ResourceQuota quota = cluster.forbidPods(full, "no-pods");
        Path file = folder.resolve("busy.backup");
        Map<String, ApplicationStatus> statuses = new HashMap<>();
        Map<String, List<ApplicationEvent>> histories = new HashMap<>();
        List<String> acknowledged;
        String name;
        List<Long> eventTimes;
        WaitingWork waiting;
        try (var unused = cluster.client().pods().inNamespace(namespace).inform(new PodLog())) {
            try (Installation old = Installation.named("saved").start()) {
                name = old.name();
                Api api = old.api();
                api.submit(Manifest.kubeflow(full, "accepted"));
                waiting = new WaitingWork(cluster, cluster.newNamespace(), api);
                api.send("POST", "/api/v1/queues", Manifest.queue(namespace, BUSY_QUEUE, Map.of()))
                        .expect(201);
                bringIntoEveryState(api, node);
                for (String application : STATES.keySet()) {
                    statuses.put(application, api.status(namespace, application).orElseThrow());
                    histories.put(application, api.events(namespace, application));
                }
                eventTimes = eventTimes(old.records());
                old.records().publish(Topic.SUBMIT, null, "not a manifest".getBytes(UTF_8));
                api.submit(kubeflow("expiring").script("exit:0").with("/spec/timeToLiveSeconds", 40));

                try (Load load = new Load(old)) {
                    load.awaitMore(20);
                    acknowledged = List.copyOf(load.acknowledged);
                    String printed = stoker.backup(file, name + ".").output();
                    System.out.println(printed);
                    assertThat(printed)
                            .containsPattern("Schedules: +2\nQueues: +2\nPending requests: +0\nPending attempts: +1\n");
                    load.awaitMore(5);
                }
                // What the old installation does from here on, the backup does not know.
                node.exit(cluster.awaitDriver(namespace, "retried", 1), 1);
                node.exit(cluster.awaitDriver(namespace, "finishing", 1), 0);
                api.submit(kubeflow("unknown"));
                api.await(namespace, "retried", status -> status.attempt() == 2 && status.state() == State.RUNNING);
                api.awaitState(namespace, "unknown", State.RUNNING);
                old.process(Service.WATCHER).stop(Waits.LIMIT);
            }
            deleted.clear();

            System.out.println(
                    stoker.restore(file, name + "-new.", "--partitions=7").output());

            try (Installation restored = Installation.named("restored")
                    .setting("stoker.installation", name)
                    .setting("stoker.topic-prefix", name + "-new.")
                    .setting("stoker.partitions", "7")
                    .start()) {
                Api api = restored.api();
                acknowledged.forEach(application -> assertThat(api.awaitState(namespace, application, State.SUCCEEDED)
                                .attempt())
                        .isOne());
                api.awaitState(namespace, "finishing", State.SUCCEEDED);
                api.await(namespace, "retried", status -> status.attempt() == 2 && status.state() == State.RUNNING);
                statuses.forEach((application, before) -> {
                    ApplicationStatus after = api.status(namespace, application).orElseThrow();
                    assertThat(after.uid()).isEqualTo(before.uid());
                    assertThat(after.state()).as(application).isEqualTo(before.state());
                    assertThat(after.attempts()).as(application).isEqualTo(before.attempts());
                    assertThat(api.events(namespace, application))
                            .startsWith(histories.get(application).toArray(ApplicationEvent[]::new));
                });
                assertThat(eventTimes(restored.records())).containsAll(eventTimes);
                assertThat(restored.records().all(Topic.DEAD_LETTERS, DeadLetter.class))
                        .singleElement()
                        .satisfies(letter -> assertThat(letter.topic()).isEqualTo(name + ".submit"));
                assertThat(keyed(api).json().path("result").asText()).isEqualTo("REPEATED");

                api.awaitGone(namespace, "expiring");
                assertThat(deleted).isSubsetOf("expiring#1");

                // Each kind of work goes on in its new partition.
                cluster.client().resource(quota).delete();
                node.release(cluster.awaitDriver(namespace, "stopping", 1));
                node.exit(cluster.awaitDriver(namespace, "running", 1), 0);
                api.act(namespace, "suspended", "resume").expect(200, 202);
                api.awaitState(full, "accepted", State.RUNNING);
                api.awaitState(namespace, "stopping", State.STOPPED);
                api.awaitState(namespace, "running", State.SUCCEEDED);
                assertThat(api.awaitState(namespace, "suspended", State.RUNNING).attempt())
                        .isEqualTo(2);
                assertThat(deleted).isSubsetOf("expiring#1", "stopping#1");
                assertThat(created).doesNotHaveDuplicates().contains("unknown#1", "retried#2");

                waiting.assertGoesOn(api);
                waiting.assertGoesOn(api);
                waiting.assertSchedulesTakeTheirRunsWithThem(api);
                assertThat(Files.readString(restored.process(Service.GC).log()))
                        .doesNotContain("loss of", "was deleted");
            }
        }
    }

    /** From the last release's gc to this one, which is first started on the empty Kafka and keeps its data folder. */
    @Test
    void requestsThatGcHadNotDecidedAreDecidedOnceUnderTheirOldIds() throws Exception {
        Path file = folder.resolve("pending.backup");
        String nameless = kubeflow("unused")
                .with("/metadata", Map.of("namespace", namespace, "generateName", "nightly-"))
                .toString();
        try (Installation old = gcAlone("pending", Release.last());
                Installation restored = gcAlone("decided", Artifacts.locate())) {
            String prefix = restored.name() + ".";
            String first = publish(old, nameless);
            assertThat(answer(old, first).result()).isEqualTo(Result.CREATED);
            old.process(Service.GC).kill();
            String second = publish(old, nameless);
            publish(old, kubeflow("ordered").toString());
            String stop = publish(
                    old, "{\"type\":\"StopRequested\",\"namespace\":\"" + namespace + "\",\"name\":\"ordered\"}");
            assertThat(stoker.backup(file, old.name() + ".", "-o", "json").output())
                    .contains("\"pendingRequests\": 3");

            restored.awaitReady();
            restored.records()
                    .publish(Topic.DRIVER_STATUS, "any/thing", "{\"type\":\"OfAnotherRelease\"}".getBytes(UTF_8));
            ServiceProcess gc = restored.process(Service.GC);
            gc.stop(Waits.LIMIT);
            stoker.restore(file, prefix, "--partitions=3").output();
            gc.start();

            assertThat(answer(restored, second).result()).isEqualTo(Result.CREATED);
            assertThat(answer(restored, stop).result()).isEqualTo(Result.DONE);
            restored.records()
                    .publish(
                            Topic.SUBMIT,
                            null,
                            new Request.StopRequested(
                                    "late", namespace, answer(restored, first).name(), false, null, null));
            assertThat(answer(restored, "late").result()).isEqualTo(Result.DONE);
            assertThat(restored.records().all(Topic.EVENTS, RequestAnswered.class))
                    .extracting(RequestAnswered::requestId)
                    .hasSize(5)
                    .doesNotHaveDuplicates();
            // The old topic's places are not used again, so no new request finds an old one's answer.
            assertThat(restored.records().all(Topic.SUBMIT))
                    .allMatch(record -> record.partition() != 0 || record.offset() >= 4);
            assertThat(publish(restored, nameless)).doesNotMatch(".*@[0-3]");
        }
    }

    private void bringIntoEveryState(Api api, ScriptedNode node) {
        List.of("running", "stopping", "suspended", "stopped", "finishing").forEach(name -> api.submit(kubeflow(name)));
        api.submit(kubeflow("retried").retries(1));
        api.submit(kubeflow("starting").script("manual"));
        api.submit(kubeflow("failed").script("exit:1"));
        api.submit(kubeflow("restarting")
                .script("exit:1")
                .retries(1)
                .with("/spec/restartPolicy/onFailureRetryInterval", 3600));
        keyed(api);
        List.of("stopping", "suspended", "stopped", "finishing", "retried")
                .forEach(name -> api.awaitState(namespace, name, State.RUNNING));
        node.hold(cluster.awaitDriver(namespace, "stopping", 1));
        api.act(namespace, "stopping", "stop").expect(200, 202);
        api.act(namespace, "stopped", "stop").expect(200, 202);
        api.act(namespace, "suspended", "suspend").expect(200, 202);
        STATES.forEach((name, state) -> api.awaitState(namespace, name, state));
        api.await(
                namespace,
                "starting",
                status -> status.driver() != null && status.driver().node() != null);
        Waits.await("the pods of ended attempts to go")
                .until(() -> deleted.containsAll(List.of("restarting#1", "suspended#1", "stopped#1")));
    }

    private Api.Reply keyed(Api api) {
        return api.with("Idempotency-Key", "once")
                .post(kubeflow("succeeded").script("exit:0"))
                .expect(200, 201);
    }

    private Manifest kubeflow(String name) {
        return Manifest.kubeflow(namespace, name);
    }

    private static List<Long> eventTimes(Records records) {
        return records.all(Topic.EVENTS).stream()
                .map(record -> record.timestamp())
                .toList();
    }

    private static Installation gcAlone(String name, Artifacts build) {
        return Installation.named(name)
                .build(build)
                .replicas(0)
                .replicas(Service.GC, 1)
                .launch();
    }

    /** Publishes to partition 0 without a key, and returns the record's place. */
    private static String publish(Installation to, String value) throws Exception {
        if (to.process(Service.GC).isAlive()) {
            to.awaitReady();
        }
        String topic = to.records().name(Topic.SUBMIT);
        try (var producer =
                new KafkaProducer<>(to.records().settings(), new StringSerializer(), new StringSerializer())) {
            return producer.send(new ProducerRecord<>(topic, 0, null, value))
                    .get()
                    .toString();
        }
    }

    private static RequestAnswered answer(Installation of, String id) {
        return of.records().await(Topic.EVENTS, RequestAnswered.class, answer -> answer.requestId()
                .equals(id));
    }

    /** Short applications of one queue, by HTTP and as bare manifests in any partition, one after another until it is closed. */
    private final class Load implements AutoCloseable {
        final List<String> acknowledged = new CopyOnWriteArrayList<>();

        private final AtomicBoolean closed = new AtomicBoolean();
        private final CompletableFuture<Void> running;

        Load(Installation target) {
            running = CompletableFuture.runAsync(
                    () -> Waits.await("the end of the load")
                            .atMost(Duration.ofMinutes(3))
                            .until(() -> {
                                send(target, acknowledged.size());
                                return closed.get();
                            }),
                    work -> new Thread(work, "load").start());
        }

        void awaitMore(int count) {
            int wanted = acknowledged.size() + count;
            Waits.await("the load").until(() -> acknowledged.size() >= wanted || running.isDone());
        }

        private void send(Installation target, int number) {
            Manifest manifest = kubeflow("load-" + number)
                    .script("exit:0:300")
                    .with("/spec/driver/coreRequest", "10m")
                    .label(QueuePlace.LABEL, BUSY_QUEUE);
            if (number % 2 == 0) {
                target.api().with("Prefer", "respond-async").post(manifest).expect(202);
            } else {
                target.records()
                        .publish(
                                Topic.SUBMIT,
                                "any-" + number,
                                manifest.toString().getBytes(UTF_8));
            }
            acknowledged.add("load-" + number);
        }

        @Override
        public void close() {
            closed.set(true);
            running.join();
        }
    }

    /** Notes each driver pod as {@code application#attempt}. */
    private final class PodLog implements ResourceEventHandler<Pod> {
        @Override
        public void onAdd(Pod pod) {
            created.add(attemptOf(pod));
        }

        @Override
        public void onUpdate(Pod before, Pod pod) {
            if (before.getMetadata().getDeletionTimestamp() == null
                    && pod.getMetadata().getDeletionTimestamp() != null) {
                deleted.add(attemptOf(pod));
            }
        }

        @Override
        public void onDelete(Pod pod, boolean unseen) {
            deleted.add(attemptOf(pod));
        }

        private String attemptOf(Pod pod) {
            Map<String, String> labels = pod.getMetadata().getLabels();
            return labels.get(PodMarks.APPLICATION) + "#" + labels.get(PodMarks.ATTEMPT);
        }
    }
}
