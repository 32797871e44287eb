package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.apache;
import static dev.stoker.gc.Manifests.kubeflow;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Output;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.DriverReport.StrayRemoved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Text;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportsTest {
    private static final String RETRY = "restartPolicy: {type: OnFailure, onFailureRetries: 3}";

    @Test
    void anApplicationGoesFromAcceptedToSucceeded() {
        World world = World.with(kubeflow()).running().after(7).ends(Reason.COMPLETED);

        assertThat(world.all(ApplicationStatus.class))
                .extracting(ApplicationStatus::state)
                .containsExactly(State.ACCEPTED, State.STARTING, State.RUNNING, State.SUCCEEDED);
        assertThat(world.history())
                .containsExactly("Submitted", "DriverCreated", "DriverRunning", "Completed", "Succeeded");
        assertThat(world.status().driver().uiUrl()).isEqualTo("http://ui.default:4040");
        assertThat(world.status().attempts())
                .containsExactly(new Attempt(
                                1, Reason.COMPLETED, 0, "it ended", "node-1", World.START, World.START, world.now, null)
                        .withSparkApplicationId("spark-1")
                        .withWaitMillis(0L)
                        .withDurationMillis(
                                Duration.between(World.START, world.now).toMillis()));
        assertThat(world.application().wakeAt()).isNull();
    }

    @Test
    void aPodThatAppearsAfterItsStopIsRemovedAndNeverRuns() {
        World world = World.with(kubeflow());
        world.command(ApplicationInput.Verb.STOP);

        assertThat(world.running().state()).isEqualTo(State.STOPPING);
        assertThat(world.removed().state()).isEqualTo(State.STOPPED);
    }

    @Test
    void aPodThatAppearsAfterItsRemovalWasConfirmedIsAStray() {
        World world = World.with(kubeflow());
        world.command(ApplicationInput.Verb.STOP);
        ApplicationStatus stopped = world.removed().status();

        world.report(world.sight().pod("late").running().observed());
        RemoveStray stray = new RemoveStray(world.id(), "app-driver", "late");
        assertThat(world.all(RemoveStray.class)).containsExactly(stray);
        assertThat(world.status()).isSameAs(stopped);

        world.report(new StrayRemoved(world.id(), world.now, "late"));
        assertThat(world.outputs).last().isEqualTo(new Output(Topic.DRIVERS, stray.key(), null));
    }

    @Test
    void aPodThatTheWatcherHasNotSeenYetIsNeitherMissingNorLate() {
        World world = World.with(kubeflow()).created().after(3600);

        assertThat(world.state()).isEqualTo(State.STARTING);
        assertThat(world.status().message()).contains("Waiting for the watcher");
        assertThat(world.ends(Reason.COMPLETED).state()).isEqualTo(State.SUCCEEDED);
    }

    @Test
    void aSidecarThatOutlivesTheDriverDelaysNothingAndLosesItsPod() {
        World world = World.with(kubeflow()).running();
        world.report(
                world.sight().running().ended(Reason.COMPLETED).sidecarRuns().observed());

        assertThat(world.state()).isEqualTo(State.SUCCEEDED);
        assertThat(world.after(4).order()).isInstanceOf(KeepDriver.class);
        assertThat(world.after(1).order()).isInstanceOf(RemoveDriver.class);
    }

    @Test
    void aSidecarThatIsKilledAfterTheDriverSucceededChangesNothing() {
        World world = World.with(kubeflow(RETRY)).running();
        world.report(
                world.sight().running().ended(Reason.COMPLETED).sidecarRuns().observed());

        assertThat(world.after(1).ends(Reason.DRIVER_ERROR).after(60).state()).isEqualTo(State.SUCCEEDED);
        assertThat(world.order()).isInstanceOf(KeepDriver.class);
    }

    @Test
    void aPodThatFailsWithoutEverStartingEndsTheAttempt() {
        World world = World.with(kubeflow()).created();
        world.report(world.sight().ended(Reason.DRIVER_ERROR).observed());

        assertThat(world.state()).isEqualTo(State.FAILED);
        assertThat(world.status().startedAt()).isNull();
    }

    @Test
    void aShortJobWhosePodIsDeletedRightAfterItSucceededStaysSucceeded() {
        World world = World.with(kubeflow(RETRY)).ends(Reason.COMPLETED);
        world.report(world.sight().gone(Reason.DRIVER_DELETED))
                .created()
                .removed()
                .after(60);

        assertThat(world.state()).isEqualTo(State.SUCCEEDED);
        assertThat(world.status().driver().gone()).isTrue();
        assertThat(world.all(RunDriver.class)).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"Never,FAILED", "OnInfrastructureFailure,FAILED", "OnFailure,RESTARTING", "Always,RESTARTING"})
    void aRunningDriverThatIsDeletedByHandIsAFailure(String policy, State state) {
        World world = World.with(apache("restartConfig: {restartPolicy: " + policy + "}"))
                .running();
        world.report(world.sight().running().terminating().observed());
        assertThat(world.status().message()).contains("Terminating");

        world.report(world.sight().gone(Reason.DRIVER_DELETED));
        assertThat(world.state()).isEqualTo(state);
        assertThat(world.status().reason()).isEqualTo(Reason.DRIVER_DELETED);
    }

    @Test
    void twoEndsOfOneAttemptGiveOneRestart() {
        World world = World.with(kubeflow(RETRY)).running();
        Sight first = world.sight().running().ended(Reason.OUT_OF_MEMORY);
        world.report(first.observed())
                .report(first.observed())
                .removed()
                .after(5)
                .running();
        ApplicationStatus second = world.status();

        world.report(first.gone(Reason.DRIVER_DELETED))
                .report(new DriverRemoved(first.observed().id(), world.now))
                .after(60);

        assertThat(world.status()).isSameAs(second);
        assertThat(second.attempts()).extracting(Attempt::reason).containsExactly(Reason.OUT_OF_MEMORY, null);
    }

    @Test
    void aWatchThatStartsOverInALongJobPublishesNothing() {
        World world = World.with(kubeflow());
        DriverObserved pending = world.sight().waiting("pulling").observed();
        DriverObserved running = world.sight().running().observed();
        int published = world.report(running).after(86_400).outputs.size();

        assertThat(world.report(running).report(pending).outputs).hasSize(published);
        assertThat(world.state()).isEqualTo(State.RUNNING);
    }

    @Test
    void theNextAttemptWaitsForTheOldDriverAndSaysWhy() {
        World world = World.with(kubeflow(RETRY)).ends(Reason.DRIVER_ERROR);
        world.report(new DriverBlocked(world.id(), world.now, "app-driver is Terminating on node-1"))
                .after(3600);

        assertThat(world.state()).isEqualTo(State.RESTARTING);
        assertThat(world.status().message()).endsWith("app-driver is Terminating on node-1");
        assertThat(world.removed().id().attempt()).isEqualTo(2);
    }

    @Test
    void aPreemptionExplainsADriverThatWouldSeemDeleted() {
        World world = World.with(kubeflow(RETRY)).running();
        world.feed(new ApplicationInput.Disrupted(world.sight().preempted()));
        assertThat(world.state()).isEqualTo(State.RUNNING);
        assertThat(world.status().message()).startsWith("Preempted by default/rush");

        assertThat(world.report(world.sight().gone(Reason.DRIVER_DELETED))
                        .status()
                        .reason())
                .isEqualTo(Reason.PREEMPTED);
    }

    @Test
    void aPodThatIsMadeAgainBeforeItCouldStartIsTheAttemptsDriver() {
        World world = World.with(kubeflow());
        Sight first = world.sight().pod("first");
        world.report(first.observed())
                .report(world.sight().pod("second").running().observed())
                .report(first.gone(Reason.DRIVER_DELETED));

        assertThat(world.state()).isEqualTo(State.RUNNING);
        assertThat(world.status().driver().podUid()).isEqualTo("second");
        assertThat(world.all(RemoveStray.class)).isEmpty();
    }

    @Test
    void executorTotalsAddUpOverWatchersAndCountNothingTwice() {
        World world = World.with(kubeflow()).running();
        world.executors("a", 2, 60_000, null)
                .executors("b", 3, 40_000, null)
                .executors("a", 2, 60_000, null)
                .executors("b", 1, 40_001, null);

        assertThat(world.status().executors()).isEqualTo(new ExecutorCounts(0, 1, 0, 100_001, 0, Map.of()));
    }

    @Test
    void executorsThatOutliveAKeptDriverAreRemoved() {
        World world =
                World.with(kubeflow()).running().executors("a", 2, 0, null).ends(Reason.OUT_OF_MEMORY);

        assertThat(world.order()).isEqualTo(new KeepDriver(world.id(), "app-driver", false));
        assertThat(world.after(5).order()).isEqualTo(new KeepDriver(world.id(), "app-driver", true));
    }

    @Test
    void secretValuesReachOnlyTheSubmitterAndTextsAreBounded() {
        World world = World.with(kubeflow("sparkConf: {spark.hadoop.fs.s3a.secret.key: hunter2hunter2}"));
        world.report(new DriverBlocked(world.id(), world.now, "bad hunter2hunter2"));
        world.report(world.sight().waiting("bad hunter2hunter2").observed()).executors("a", 0, 0, "bad hunter2hunter2");
        String log = "x".repeat(100_000) + " key=hunter2hunter2 last line";
        world.report(world.sight()
                .ended(Reason.DRIVER_ERROR, "hunter2hunter2 " + log, log)
                .observed());

        assertThat(world.outputs)
                .filteredOn(output -> output.topic() != Topic.DRIVERS)
                .allSatisfy(output -> assertThat(new String(RecordJson.write(output.value()), UTF_8))
                        .doesNotContain("hunter2")
                        .hasSizeLessThan(10_000));
        assertThat(world.status().attempts().get(0).logTail())
                .endsWith("last line")
                .hasSize(Text.MAX_LOG_TAIL);
        assertThat(world.all(RunDriver.class).get(0).workload().conf()).containsValue("hunter2hunter2");
    }
}
