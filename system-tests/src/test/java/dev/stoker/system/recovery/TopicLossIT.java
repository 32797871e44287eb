package dev.stoker.system.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.Request.StopRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.backup.WaitingWork;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Records;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** Each kind of loss once. {@link EveryLossIT} has the slower ones. */
class TopicLossIT extends LossScenario {
    private WaitingWork waiting;

    @BeforeAll
    void fillAQueueAndStartSchedules() {
        waiting = new WaitingWork(cluster, namespace, api);
    }

    @Test
    @Order(1)
    void whatGcPublishedComesBackAndNothingSeemsGoneMeanwhile() {
        recoverFrom(() -> damage.delete(
                "status",
                "specs",
                "drivers",
                "events",
                "dead-letters",
                "logs",
                "schedules",
                "queues",
                "gc-timers-changelog"));

        assertAllGoesOn();
        waiting.assertGoesOn(api);
        api.get(Api.path(namespace, "by-http") + "/spec").expect(200);
        assertThat(stoker.records().all(Topic.DRIVERS, RunDriver.class))
                .extracting(order -> order.id().name())
                .containsAll(LONG_RUNNING);
        assertThat(logged(Service.GC, ".events was deleted, and is made anew")).isPositive();
    }

    /** The submitter is frozen until gc has given its orders, and gc is dead from then on, so that it reads no report. */
    @Test
    @Order(2)
    void reportsThatGcNeverReadAreSentAgainAndLostOffsetsReplayNothing() {
        api.submit(manifest("ends"));
        api.submit(manifest("stops"));
        await("ends", status -> status.state() == State.RUNNING);
        await("stops", status -> status.state() == State.RUNNING);
        ServiceProcess submitter = stoker.process(Service.SUBMITTER);
        ServiceProcess gc = stoker.process(Service.GC);
        Programs.signal(submitter, "STOP");
        api.submit(manifest("starts"));
        stoker.records().publish(Topic.SUBMIT, namespace + "/stops", stop("stops"));
        await("stops", status -> status.state() == State.STOPPING);
        await("starts", status -> true);
        gc.stop(Duration.ofSeconds(20));
        Programs.signal(submitter, "CONT");
        cluster.node().exit(driver("ends"), 0);
        stoker.records().await(Topic.DRIVER_STATUS, DriverRemoved.class, report -> true);
        stoker.records().await(Topic.DRIVER_STATUS, DriverCreated.class, report -> report.id()
                .name()
                .equals("starts"));
        stoker.records()
                .await(
                        Topic.DRIVER_STATUS,
                        DriverObserved.class,
                        report -> report.id().name().equals("ends") && report.outcome() != null);
        Pod started = driver("starts");
        int answers = stoker.records().all(Topic.EVENTS, RequestAnswered.class).size();

        recoverFrom(() -> {
            damage.delete("driver-status", "preemptions", "rekeyed");
            damage.deleteGroup("gc");
            awaitAllStopped("Waiting for gc");
            gc.start();
        });

        await("ends", status -> status.state() == State.SUCCEEDED);
        await("stops", status -> status.state() == State.STOPPED);
        await("starts", status -> status.state() == State.RUNNING && sparkApplicationId(status) != null);
        assertThat(driver("starts").getMetadata().getUid())
                .isEqualTo(started.getMetadata().getUid());
        assertThat(stoker.records().all(Topic.EVENTS, RequestAnswered.class)).hasSize(answers);
        assertAllGoesOn();
        waiting.assertGoesOn(api);
    }

    @Test
    @Order(3)
    void aDriverThatWentWhileItsLaunchAndOrderWereLostIsNotStartedAgain() {
        api.submit(manifest("gone").script("manual"));
        Pod pod = driver("gone");
        await("gone", status -> sparkApplicationId(status) != null);
        ServiceProcess submitter = stoker.process(Service.SUBMITTER);
        ServiceProcess watcher = stoker.process(Service.WATCHER);
        submitter.kill();
        watcher.stop(Duration.ofSeconds(20));
        cluster.client().resource(pod).withGracePeriod(0).delete();

        recoverFrom(() -> {
            damage.delete("launches", "drivers", "submit");
            submitter.start();
            watcher.start();
        });

        assertThat(await("gone", status -> status.state() == State.FAILED).attempt())
                .isEqualTo(1);
        assertThat(stoker.records().all(Topic.DRIVER_STATUS, DriverCreated.class))
                .filteredOn(report -> report.id().name().equals("gone"))
                .extracting(DriverCreated::podUid)
                .containsOnly(pod.getMetadata().getUid());
        assertAllGoesOn();
    }

    /** One offset would pass over a request. The other's epoch, from failovers, would hide the partition's leader. */
    @Test
    @Order(4)
    void offsetsThatWereCommittedForALostTopicDoNotApplyToTheNewOne() {
        ServiceProcess gc = stoker.process(Service.GC);
        gc.stop(Duration.ofSeconds(20));
        // The new topics have one partition until gc adds the second, so the first request lies in the wrong one.
        List<String> names = List.of(nameIn(1), nameIn(0));

        recoverFrom(() -> {
            damage.delete("submit", "driver-status");
            awaitAllStopped("Waiting for gc");
            damage.create("submit");
            damage.create("driver-status");
            names.forEach(name -> stoker.records().publish(Topic.SUBMIT, namespace + "/" + name, stop(name)));
            damage.commit("gc", "submit", 1, 0);
            damage.commit("gc", "driver-status", 4000, 2);
            gc.start();
        });

        for (String name : names) {
            stoker.records().await(Topic.EVENTS, RequestAnswered.class, answer -> answer.requestId()
                    .equals("stop-" + name));
        }
        names.forEach(name -> api.submit(manifest(name).script("exit:0")));
        names.forEach(name -> await(name, status -> status.state() == State.SUCCEEDED));
        assertAllGoesOn();
    }

    @Test
    @Order(5)
    void aChangedTopicOrLostReceiptsStopEveryServiceUntilTheCuresAreApplied() {
        damage.set("status", "cleanup.policy", "delete");
        damage.addPartitions("drivers", 3);
        damage.delete("gc-receipts-changelog");
        Matcher consent = Pattern.compile("stoker\\.gc\\.accept-loss=([\\w-]+)")
                .matcher(awaitAllStopped(
                        ".status --add-config cleanup.policy=compact", ".drivers has 3 partitions", "accept-loss"));
        assertThat(consent.find()).isTrue();

        recoverFrom(() -> {
            stoker.process(Service.GC).kill();
            damage.set("status", "cleanup.policy", "compact");
            damage.delete("drivers");
            stoker.replace(
                    stoker.process(Service.GC), Artifacts.locate(), Map.of("stoker.gc.accept-loss", consent.group(1)));
        });

        assertAllGoesOn();
        waiting.assertGoesOn(api);
        waiting.assertSchedulesTakeTheirRunsWithThem(api);
    }

    @Test
    @Order(6)
    void lostStateStopsEveryServiceAndTheApiDoesNotPretend() {
        damage.delete("gc-applications-changelog");

        awaitAllStopped(".gc-applications-changelog was deleted", "stoker restore");
        Waits.await("the end of the read model")
                .until(() -> api.get(Api.path(namespace, "by-http")).code() == 503);
    }

    /** A name whose key belongs in that one of the two partitions. The namespace differs from run to run. */
    private String nameIn(int partition) {
        return Stream.iterate(0, n -> n + 1)
                .map(n -> "early-" + n)
                .filter(name -> Records.partition(namespace + "/" + name, 2) == partition)
                .findFirst()
                .orElseThrow();
    }

    private StopRequested stop(String name) {
        return new StopRequested("stop-" + name, namespace, name, false, null, null);
    }

    private static String sparkApplicationId(ApplicationStatus status) {
        return status.driver() == null ? null : status.driver().sparkApplicationId();
    }
}
