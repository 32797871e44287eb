package dev.stoker.gateway.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.ArchivedApplication;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.KeptLog;
import dev.stoker.events.Launch;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.FakeKubernetes.PodLog;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Secrets;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class LogsTest extends GatewayFixture {

    private static String next(InputStream log, int length) throws IOException {
        return new String(log.readNBytes(length), UTF_8);
    }

    @Test
    void aFollowerWaitsForTheDriverGetsLinesAsTheyComeAndEndsWithIt() throws IOException {
        App app = new App(namespace, "etl");
        broker.statuses(app.accepted());
        assertThat(admin.get(path("etl/logs")).header("Stoker-Log-Source")).isEqualTo("none");

        try (InputStream reader =
                admin.open(path("etl/logs?follow=true&tail=5")).body()) {
            PodLog log = kubernetes.log(namespace, "etl-driver").write("one\n");
            broker.statuses(app.running());
            assertThat(next(reader, 4)).isEqualTo("one\n");
            log.write("two\n").end();

            assertThat(next(reader, 100)).isEqualTo("two\n");
            assertThat(log.query).isEqualTo("container=spark&follow=true&tailLines=5");
        }
    }

    @Test
    void afterThePodIsGoneTheKeptTailIsGiven() {
        App app = new App(namespace, "etl");
        app.running();
        broker.statuses(app.failed(State.RESTARTING, "first\nboom", false));
        Reply statusLags = admin.get(path("etl/logs"));
        broker.statuses(app.accepted(), app.running(), app.failed(State.FAILED, "again\nbang\n", true));

        assertThat(statusLags.body()).isEqualTo("first\nboom\n");
        assertThat(statusLags.header("Stoker-Log-Source")).isEqualTo("kept");
        assertThat(admin.get(path("etl/logs?follow&tail=1")).body()).isEqualTo("bang\n");
        assertThat(admin.get(path("etl/logs?attempt=1")).body()).isEqualTo("first\nboom\n");
        admin.get(path("etl/logs?attempt=3&follow")).problem(404);
        assertThat(admin.get(path("etl/logs?tail=-1")).faultyField()).isEqualTo("tail");
    }

    @Test
    void aFollowerBetweenAttemptsGetsTheNextOneEvenIfItIsOverAtOnce() throws IOException {
        App app = new App(namespace, "etl");
        broker.statuses(app.failed(State.RESTARTING, "old", true));

        try (InputStream reader = admin.open(path("etl/logs?follow")).body()) {
            broker.statuses(app.accepted(), app.failed(State.RESTARTING, "new", true), app.accepted());

            assertThat(next(reader, 100)).isEqualTo("new\n");
        }
    }

    @Test
    void aFollowerEndsWhenItsApplicationIsRemovedOrItsNodeFallsSilent() throws IOException {
        App removed = new App(namespace, "removed");
        App silent = new App(namespace, "silent");
        kubernetes.log(namespace, "silent-driver").write("last\n");
        broker.statuses(removed.accepted(), silent.running());

        try (InputStream waiting = admin.open(path("removed/logs?follow")).body();
                InputStream reading = admin.open(path("silent/logs?follow")).body()) {
            broker.tombstone(Topic.STATUS, removed.key);
            broker.statuses(silent.failed(State.FAILED, null, true));

            assertThat(next(waiting, 100)).isEmpty();
            assertThat(next(reading, 100)).isEqualTo("last\n");
        }
    }

    @Test
    void aLogThatBreaksOffDoesNotLookComplete() throws IOException {
        PodLog log = kubernetes.log(namespace, "etl-driver").write("one\n");
        broker.statuses(new App(namespace, "etl").running());

        try (InputStream reader = admin.open(path("etl/logs?follow")).body()) {
            assertThat(next(reader, 4)).isEqualTo("one\n");
            log.cut();

            assertThatThrownBy(reader::readAllBytes).isInstanceOf(IOException.class);
        }
    }

    @Test
    void aStalledReaderStallsKubernetesAndOneThatLeavesFreesIt() throws IOException {
        PodLog log = kubernetes.log(namespace, "etl-driver");
        byte[] megabyte = new byte[1 << 20];
        IntStream.range(0, 1000).forEach(i -> log.write(megabyte));
        broker.statuses(new App(namespace, "etl").running());

        try (InputStream reader = admin.open(path("etl/logs?follow")).body()) {
            assertThat(reader.readNBytes(megabyte.length)).isEqualTo(megabyte);
            long[] before = {-1};
            soon().pollInterval(Duration.ofMillis(300)).until(() -> {
                long earlier = before[0];
                before[0] = log.sent.get();
                return earlier == before[0];
            });
            assertThat(log.sent.get()).as("no more than the sockets' buffers").isLessThan(100L << 20);
        }

        soon().until(() -> log.abandoned);
    }

    @Test
    void secretValuesAreKeptOut() throws Exception {
        App app = new App(namespace, "etl");
        Reading reading = new ManifestReader(ReaderSettings.DEFAULT)
                .read(
                        (manifest("etl") + "  sparkConf:\n    spark.db.password: hunter22\n").getBytes(UTF_8),
                        new ReadOptions(null, Map.of(), null, "seed"));
        AttemptId id = new AttemptId(namespace, "etl", app.uid, 1);
        broker.append(
                Topic.DRIVERS,
                app.key,
                new DriverOrder.RunDriver(id, reading.spec().workload()));
        broker.append(Topic.DRIVERS, app.key, new DriverOrder.KeepDriver(id, "etl-driver", false));
        broker.statuses(app.succeeded(false));
        kubernetes
                .log(namespace, "etl-driver")
                .write("login with hun")
                .write("ter22, or hunt")
                .end();

        assertThat(admin.get(path("etl/logs")).body()).isEqualTo("login with " + Secrets.REDACTED + ", or hunt");
    }

    @Test
    void theValuesOfALaunchAreKeptOutUntilItsDriverIsRemoved() {
        App app = new App(namespace, "etl");
        AttemptId id = new AttemptId(namespace, "etl", app.uid, 1);
        String launch = app.key + "/" + app.uid + "/1";
        broker.append(
                Topic.LAUNCHES,
                launch,
                new Launch(id, "etl-driver", "pod", true).withSecrets(List.of("from\ndefaults")));
        broker.append(Topic.DRIVERS, app.key, new DriverOrder.KeepDriver(id, "etl-driver", false));
        broker.tombstone(Topic.LAUNCHES, launch);
        broker.statuses(app.succeeded(false));

        kubernetes.log(namespace, "etl-driver").write("> defaults\n").end();
        assertThat(admin.get(path("etl/logs")).body()).isEqualTo("> " + Secrets.REDACTED + "\n");

        broker.tombstone(Topic.DRIVERS, app.key);
        kubernetes.log(namespace, "etl-driver").write("> defaults\n").end();
        assertThat(admin.get(path("etl/logs")).body()).as("forgotten").isEqualTo("> defaults\n");
    }

    @Test
    void lookingForExecutorsWhileKubernetesHangsLeavesOtherRequestsAlone() {
        broker.statuses(new App(namespace, "etl").running());
        CompletableFuture<Void> hang = kubernetes.hold("pods");
        List<CompletableFuture<Reply>> moreThanWorkers = Stream.generate(
                        () -> admin.begin("GET", path("etl/logs?executor=8"), ""))
                .limit(60)
                .toList();
        try {
            soon().until(() -> stranger.get("/q/metrics").body().contains("stoker_gateway_streams 60"));
            admin.get(path("etl")).json(200);
        } finally {
            hang.complete(null);
        }

        assertThat(moreThanWorkers).allSatisfy(reply -> reply.join().problem(404));
    }

    @Test
    void anExecutorIsFoundByItsNumberOrItsPod() {
        broker.statuses(new App(namespace, "etl").running());

        for (String executor : List.of("7", "etl-abc-exec-7")) {
            kubernetes.log(namespace, "exec-7").write("task\n").end();
            assertThat(admin.get(path("etl/logs?executor=" + executor)).body()).isEqualTo("task\n");
        }
        admin.get(path("etl/logs?executor=8")).problem(404);
        assertThat(admin.get(path("etl/logs?executor=1,x")).faultyField()).isEqualTo("executor");
    }

    private void keep(App app, int attempt, String text) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(text.getBytes(UTF_8));
        }
        AttemptId id = new AttemptId(namespace, app.key.name(), app.uid, attempt);
        broker.append(
                Topic.LOGS,
                KeptLog.keyOf(id),
                new KeptLog(id, Instant.now(), false, Base64.getEncoder().encodeToString(packed.toByteArray())));
    }

    @Test
    void aKeptLogGoesBeforeTheTailUntilItsRetentionIsOver() throws IOException {
        App app = new App(namespace, "etl");
        broker.statuses(app.failed(State.RESTARTING, "tail", true), app.accepted(), app.succeeded(true));
        keep(app, 1, "early\n");
        keep(app, 1, "one\n\nthree\n");
        keep(app, 2, "second");

        Reply first = admin.get(path("etl/logs?attempt=1"));
        assertThat(first.body()).isEqualTo("one\n\nthree\n");
        assertThat(first.header("Stoker-Log-Source")).isEqualTo("kept");
        assertThat(admin.get(path("etl/logs?attempt=1&tail=2")).body()).isEqualTo("\nthree\n");
        assertThat(admin.get(path("etl/logs?attempt=1&tail=0")).body()).isEmpty();
        assertThat(admin.get(path("etl/logs?follow&tail=9")).body()).isEqualTo("second");

        broker.trouble("Kafka is away");
        assertThat(admin.get(path("etl/logs?attempt=1")).body()).isEqualTo("tail\n");
        broker.trouble(null);

        broker.expireLogs();
        assertThat(admin.get(path("etl/logs?attempt=1")).body()).isEqualTo("tail\n");
        assertThat(admin.get(path("etl/logs")).header("Stoker-Log-Source")).isEqualTo("none");
    }

    @Test
    void aRemovedRunsLogIsServedByItsNameOrOnceThatIsTakenByItsUid() throws IOException {
        App app = new App(namespace, "etl");
        keep(app, 1, "last night\n");
        broker.append(
                Topic.EVENTS,
                app.key,
                new ArchivedApplication(
                        namespace, "etl", app.uid, app.succeeded(true).withRemovedAt(Instant.now())));
        assertThat(admin.get(path("etl/logs")).body()).isEqualTo("last night\n");

        broker.statuses(new App(namespace, "etl").accepted());

        assertThat(admin.get(path("etl/logs")).body()).isEmpty();
        assertThat(admin.get(path("etl/logs?uid=" + app.uid)).body()).isEqualTo("last night\n");
    }
}
