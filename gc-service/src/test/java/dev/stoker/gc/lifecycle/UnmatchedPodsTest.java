package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.kubeflow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Output;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.DriverReport.StrayRemoved;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.UnknownPods;
import org.junit.jupiter.api.Test;

class UnmatchedPodsTest {
    private static final String RETRY = "restartPolicy: {type: OnFailure, onFailureRetries: 3}";
    private static final AttemptId LOST = new AttemptId("default", "app", "lost", 3);

    private long version;

    @Test
    void aDriverOfWhichKafkaHasNoRecordIsFollowedToItsEndAndNeverRemoved() {
        World world = new World();
        world.report(sight(world, LOST).running().observed()).after(86_400);
        world.report(sight(world, LOST).running().ended(Reason.COMPLETED).observed());
        world.report(sight(world, LOST).gone(Reason.COMPLETED));

        assertThat(world.all(UnknownDriver.class))
                .extracting(UnknownDriver::reason)
                .containsExactly(null, Reason.COMPLETED);
        assertThat(world.all(RemoveStray.class)).isEmpty();
        assertThat(world.outputs).last().isEqualTo(new Output(Topic.DRIVERS, "default/app/pod-lost-3", null));
        assertThat(world.unknownPods()).isEqualTo(UnknownPods.NONE);
    }

    @Test
    void noDriverStartsBesideAnUnknownOneWhateverItsPodIsCalled() {
        World world = new World();
        world.report(sight(world, LOST).running().observed());
        world.submit(kubeflow("driver: {podName: other}"));

        assertThat(world.after(86_400).state()).isEqualTo(State.ACCEPTED);
        assertThat(world.status().message()).contains("app-driver", "stoker unknown-drivers remove default/app");
        assertThat(world.all(RunDriver.class)).isEmpty();

        world.report(sight(world, LOST).running().ended(Reason.COMPLETED).observed());
        assertThat(world.order()).isInstanceOf(RunDriver.class);
    }

    @Test
    void anAdministratorRemovesAnUnknownDriverAndTheNameIsFreeAgain() {
        World world = new World();
        world.report(sight(world, LOST).running().ended(Reason.COMPLETED).observed());
        world.submit(kubeflow());
        assertThat(world.all(RunDriver.class)).isEmpty();

        assertThat(world.ask(new ApplicationInput.RemoveUnknown(world.sender(null), world.key))
                        .result())
                .isEqualTo(Result.DONE);
        world.report(sight(world, LOST).terminating().observed());
        assertThat(world.outputs).last().extracting(Output::value).isInstanceOf(RemoveStray.class);

        world.report(new StrayRemoved(LOST, world.now, "pod-lost-3"));
        assertThat(world.order()).isInstanceOf(RunDriver.class);
        assertThat(world.ask(new ApplicationInput.RemoveUnknown(world.sender(null), world.key))
                        .result())
                .isEqualTo(Result.NOT_FOUND);
    }

    @Test
    void deletingAnApplicationLeavesAnUnknownDriverOfItsName() {
        World world = new World();
        world.report(sight(world, LOST).running().observed()).submit(kubeflow());
        world.command(ApplicationInput.Verb.DELETE);
        world.report(sight(world, LOST).running().observed());

        assertThat(world.application()).isNull();
        assertThat(world.all(RemoveStray.class)).isEmpty();
    }

    @Test
    void aLatePodOfARemovedApplicationIsAStray() {
        World world = World.with(kubeflow());
        world.command(ApplicationInput.Verb.DELETE);
        world.removed().report(world.sight().observed());

        assertThat(world.all(RemoveStray.class)).hasSize(1);
        assertThat(world.all(UnknownDriver.class)).isEmpty();
    }

    @Test
    void aLaterAttemptIsAdoptedAndItsPodIsNeverCreatedAgain() {
        World world = World.with(kubeflow(RETRY)).running().after(60);
        world.report(sight(world, later(world)).running().observed());

        assertThat(world.state()).isEqualTo(State.RUNNING);
        assertThat(world.status().attempts()).extracting(Attempt::number).containsExactly(1, 3);
        assertThat(((RunDriver) world.order()).podUid())
                .isEqualTo(world.status().driver().podUid());
        assertThat(world.all(RemoveStray.class)).isEmpty();
        assertThat(world.ends(Reason.COMPLETED).state()).isEqualTo(State.SUCCEEDED);
    }

    @Test
    void aLaterAttemptThatHasSucceededEndsTheApplicationThoughARetryWasDue() {
        World world = World.with(kubeflow(RETRY)).running();
        world.report(world.sight().gone(Reason.DRIVER_DELETED)).removed();
        world.report(
                sight(world, later(world)).running().ended(Reason.COMPLETED).observed());

        assertThat(world.after(3600).state()).isEqualTo(State.SUCCEEDED);
        assertThat(world.order()).isInstanceOf(KeepDriver.class);
    }

    @Test
    void aStopThatCameAfterTheLaterAttemptsStartIsNotUndone() {
        World world = World.with(kubeflow()).running().after(60);
        Sight later = sight(world, later(world)).running();
        world.after(60).command(ApplicationInput.Verb.STOP);
        world.removed().report(later.observed());

        assertThat(world.state()).isEqualTo(State.STOPPED);
        assertThat(world.all(UnknownDriver.class)).hasSize(1);
    }

    @Test
    void aRefusalEndsNoDriverThatRuns() {
        assertThat(World.with(kubeflow()).running().refused().state()).isEqualTo(State.RUNNING);
    }

    private static AttemptId later(World world) {
        return new AttemptId("default", "app", world.id().uid(), 3);
    }

    private Sight sight(World world, AttemptId id) {
        return new Sight(id, world.now, ++version);
    }
}
