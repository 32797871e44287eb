package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.annotated;
import static dev.stoker.gc.Manifests.kubeflow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Input;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.Reason;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.input.ApplicationInput.Verb;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestsTest {
    private static final String CHANGED = kubeflow("arguments: [other]");
    private static final String GROUP = "sparkoperator.k8s.io";

    @Test
    void creatingAgainIsHarmlessAndAnotherSpecIsAConflict() {
        String manifest = kubeflow("driver: {terminationGracePeriodSeconds: 5, env: [{name: A, value: b}]}");
        World world = World.with(manifest);

        assertThat(world.submit(manifest).result()).isEqualTo(Result.UNCHANGED);
        assertThat(world.submit(CHANGED).result()).isEqualTo(Result.CONFLICT);
        assertThat(world.all(ApplicationStatus.class)).hasSize(1);
    }

    @Test
    void aChangedSpecRunsOnlyOnceTheOldDriverIsGoneAndWithAllItsRetries() {
        String retry = "restartPolicy: {type: OnFailure, onFailureRetries: 1}";
        World world = World.with(kubeflow(retry))
                .ends(Reason.DRIVER_ERROR)
                .removed()
                .after(5)
                .running();

        assertThat(world.apply(kubeflow(retry, "arguments: [other]")).result()).isEqualTo(Result.UPDATED);
        assertThat(world.after(3600).id().attempt()).isEqualTo(2);
        assertThat(((RunDriver) world.removed().order()).workload().arguments()).containsExactly("other");
        assertThat(world.ends(Reason.DRIVER_ERROR).state()).isEqualTo(State.RESTARTING);
        assertThat(world.status().attempts())
                .extracting(Attempt::reason)
                .containsExactly(Reason.DRIVER_ERROR, Reason.SUPERSEDED, Reason.DRIVER_ERROR);
    }

    @Test
    void aChangeOfTtlOrAnnotationsRestartsNothing() {
        World world = World.with(kubeflow()).ends(Reason.COMPLETED);

        assertThat(world.apply(kubeflow()).result()).isEqualTo(Result.UNCHANGED);
        assertThat(world.apply(annotated("note: hello", "timeToLiveSeconds: 60"))
                        .result())
                .isEqualTo(Result.UPDATED);
        assertThat(world.state()).isEqualTo(State.SUCCEEDED);
        assertThat(world.status().expiresAt()).isEqualTo(World.START.plusSeconds(60));
    }

    @ParameterizedTest(name = "{1} when {0}")
    @CsvSource(textBlock = """
            RUNNING,    STOP,    DONE,      STOPPING,   STOPPED
            RUNNING,    RESTART, DONE,      RESTARTING, ACCEPTED
            RUNNING,    SUSPEND, DONE,      STOPPING,   SUSPENDED
            RUNNING,    RESUME,  UNCHANGED, RUNNING,    RUNNING
            RUNNING,    DELETE,  DONE,      STOPPING,
            RESTARTING, STOP,    DONE,      STOPPED,    STOPPED
            RESTARTING, RESTART, DONE,      ACCEPTED,   ACCEPTED
            RESTARTING, SUSPEND, DONE,      SUSPENDED,  SUSPENDED
            SUSPENDED,  STOP,    DONE,      STOPPED,    STOPPED
            SUSPENDED,  SUSPEND, UNCHANGED, SUSPENDED,  SUSPENDED
            SUSPENDED,  RESUME,  DONE,      ACCEPTED,   ACCEPTED
            SUSPENDED,  DELETE,  DONE,      ,
            SUCCEEDED,  STOP,    UNCHANGED, SUCCEEDED,  SUCCEEDED
            SUCCEEDED,  RESTART, DONE,      RESTARTING, ACCEPTED
            SUCCEEDED,  SUSPEND, CONFLICT,  SUCCEEDED,  SUCCEEDED
            SUCCEEDED,  RESUME,  CONFLICT,  SUCCEEDED,  SUCCEEDED
            SUCCEEDED,  DELETE,  DONE,      SUCCEEDED,
            """)
    void eachCommandInEachState(State from, Verb verb, Result result, State atOnce, State onceTheDriverIsGone) {
        World world = World.with(kubeflow("restartPolicy: {type: OnFailure, onFailureRetries: 1}"))
                .running();
        if (from == State.SUSPENDED) {
            world.command(Verb.SUSPEND);
            world.removed();
        } else if (from == State.RESTARTING) {
            world.ends(Reason.DRIVER_ERROR).removed();
        } else if (from == State.SUCCEEDED) {
            world.ends(Reason.COMPLETED);
        }

        RequestAnswered answer = world.command(verb);
        assertThat(answer.result()).isEqualTo(result);
        assertThat(answer.status()).isEqualTo(world.status());
        assertThat(world.status() == null ? null : world.state()).isEqualTo(atOnce);
        if (world.order() instanceof RemoveDriver) {
            world.removed();
        }
        assertThat(world.status() == null ? null : world.state()).isEqualTo(onceTheDriverIsGone);
    }

    @Test
    void aCommandForNoApplicationIsAnswered() {
        assertThat(new World().command(Verb.STOP).result()).isEqualTo(Result.NOT_FOUND);
    }

    @Test
    void theHistoryNamesWhoAsked() {
        World world = World.with(kubeflow());
        RequestAnswered answer = world.command(Verb.STOP);

        assertThat(world.all(ApplicationEvent.class))
                .last()
                .extracting(ApplicationEvent::reason, ApplicationEvent::user, ApplicationEvent::requestId)
                .containsExactly("StopRequested", "ada", answer.requestId());
    }

    @Test
    void forceHurriesAStopThatHangsButSparesAKeptDriver() {
        World hanging = World.with(kubeflow()).running();
        hanging.command(Verb.STOP);
        World done = World.with(kubeflow()).ends(Reason.COMPLETED);

        assertThat(hanging.force(Verb.STOP).result()).isEqualTo(Result.DONE);
        assertThat(hanging.order())
                .isEqualTo(new RemoveDriver(
                        hanging.id(),
                        "app-driver",
                        true,
                        hanging.status().driver().podUid()));
        assertThat(done.force(Verb.STOP).result()).isEqualTo(Result.UNCHANGED);
        assertThat(done.order()).isInstanceOf(KeepDriver.class);
    }

    @Test
    void specSuspendHoldsAnApplicationBackAndSpendsNoRetry() {
        World world = World.with(kubeflow("suspend: true"));
        assertThat(world.after(3600).state()).isEqualTo(State.SUSPENDED);
        assertThat(world.status().attempt()).isZero();

        world.apply(kubeflow("suspend: false"));
        world.running().apply(kubeflow("suspend: true"));
        assertThat(world.removed().state()).isEqualTo(State.SUSPENDED);
        world.apply(kubeflow("suspend: true", "arguments: [other]"));
        assertThat(world.state()).isEqualTo(State.SUSPENDED);
        world.apply(CHANGED);
        assertThat(world.status().attempts()).extracting(Attempt::reason).containsExactly(Reason.SUSPENDED, null);
    }

    @Test
    void anEditThatSuspendsAndChangesMoreEndsTheAttemptAsSuspended() {
        World world = World.with(kubeflow("nodeSelector: {pool: spot}")).running();

        world.apply(kubeflow("suspend: true"));

        assertThat(world.removed().state()).isEqualTo(State.SUSPENDED);
        world.apply(kubeflow("nodeSelector: {pool: spot}"));
        assertThat(world.status().attempts()).extracting(Attempt::reason).containsExactly(Reason.SUSPENDED, null);
    }

    @Test
    void anObjectThatSuspendedByRequestResumesWithItsNextSpecButHttpDoesNot() {
        World owned = new World();
        owned.submit(Mode.APPLY, kubeflow(), null, new ResourceRef(GROUP, "object", 1));
        ResourceRef refused = new ResourceRef(GROUP, "object", 2);
        owned.running().ask(new ApplicationInput.Control(owned.sender(refused), owned.key, Verb.SUSPEND, false));
        World plain = World.with(kubeflow()).running();
        plain.command(Verb.SUSPEND);
        assertThat(List.of(owned.removed().state(), plain.removed().state())).containsOnly(State.SUSPENDED);

        owned.submit(Mode.APPLY, kubeflow(), null, new ResourceRef(GROUP, "object", 3));
        plain.apply(kubeflow());

        assertThat(owned.state()).isEqualTo(State.ACCEPTED);
        assertThat(plain.state()).isEqualTo(State.SUSPENDED);
    }

    @Test
    void aRequestThatComesTwiceCountsOnce() {
        World world = World.with(kubeflow());
        Input restart = new ApplicationInput.Control(world.sender(null), world.key, Verb.RESTART, false);
        world.ask(restart);
        world.removed().running();

        assertThat(world.ask(restart).result()).isEqualTo(Result.REPEATED);
        assertThat(world.state()).isEqualTo(State.RUNNING);
    }

    @ParameterizedTest
    @CsvSource({"STOP", "DELETE"})
    void aRequestWithAUidActsOnlyOnThatApplication(Verb verb) {
        World world = World.with(kubeflow());
        Input other = new ApplicationInput.Control(world.sender(null), world.key, verb, false, "another");
        Input own = new ApplicationInput.Control(
                world.sender(null), world.key, verb, false, world.status().uid());
        State before = world.state();

        assertThat(world.ask(other).result()).isEqualTo(Result.CONFLICT);
        assertThat(world.state()).isEqualTo(before);
        assertThat(world.ask(own).result()).isEqualTo(Result.DONE);
    }

    @Test
    void aRefusedRequestThatComesAgainDoesNotHitALaterApplication() {
        World world = new World();
        Input delete = new ApplicationInput.Control(world.sender(null), world.key, Verb.DELETE, false);
        world.ask(delete);
        world.submit(kubeflow());

        assertThat(world.ask(delete).result()).isEqualTo(Result.NOT_FOUND);
        assertThat(world.status().deleting()).isFalse();
    }

    @Test
    void anIdempotencyKeyHoldsSevenDaysAlsoAfterRemoval() {
        World world = new World();
        String uid = world.submit(Mode.CREATE, kubeflow(), "key", null).status().uid();
        RequestAnswered same = world.submit(Mode.CREATE, kubeflow(), "key", null);
        RequestAnswered differing = world.submit(Mode.APPLY, CHANGED, "key", null);
        assertThat(List.of(same, differing))
                .allMatch(answer -> answer.result() == Result.REPEATED
                        && answer.status().uid().equals(uid));
        assertThat(same.warnings()).isEmpty();
        assertThat(differing.warnings()).singleElement().asString().contains("different manifest");

        world.command(Verb.DELETE);
        world.removed().after(Duration.ofDays(7).minusSeconds(1));
        assertThat(world.submit(Mode.CREATE, kubeflow(), "key", null).result()).isEqualTo(Result.REPEATED);
        assertThat(world.application()).isNull();
        assertThat(world.after(1).submit(Mode.CREATE, kubeflow(), "key", null).result())
                .isEqualTo(Result.CREATED);
    }

    @Test
    void aRefusedSubmissionDoesNotUseUpItsKey() {
        World world = World.with(kubeflow());

        assertThat(world.submit(Mode.CREATE, CHANGED, "key", null).result()).isEqualTo(Result.CONFLICT);
        assertThat(world.submit(Mode.APPLY, CHANGED, "key", null).result()).isEqualTo(Result.UPDATED);
    }

    @Test
    void aNameThatIsBeingDeletedCanBeSubmittedAndWaitsForTheOldDriver() {
        World world = World.with(kubeflow()).running();
        AttemptId old = world.id();
        world.command(Verb.DELETE);

        ApplicationStatus fresh = world.submit(CHANGED).status();
        assertThat(fresh.state()).isEqualTo(State.ACCEPTED);
        assertThat(fresh.message()).isEqualTo("Waiting for driver pod app-driver to go.");
        assertThat(fresh.driver()).isNull();
        assertThat(world.ends(Reason.DRIVER_ERROR).id()).isEqualTo(old);
        assertThat(world.removed().id()).isEqualTo(new AttemptId("default", "app", fresh.uid(), 1));
        assertThat(world.status().attempts()).hasSize(1);
    }

    @Test
    void httpAndKubectlNeverOverruleEachOther() {
        World owned = new World();
        owned.submit(Mode.APPLY, kubeflow(), null, new ResourceRef(GROUP, "object", 1));
        World plain = World.with(kubeflow());
        ResourceRef other = new ResourceRef("spark.apache.org", "other", 1);

        assertThat(List.of(owned.apply(CHANGED), owned.command(Verb.DELETE), owned.command(Verb.SUSPEND)))
                .allMatch(answer ->
                        answer.result() == Result.CONFLICT && answer.message().contains("kubectl"));
        assertThat(owned.submit(Mode.APPLY, CHANGED, null, other).result()).isEqualTo(Result.CONFLICT);
        assertThat(plain.submit(Mode.APPLY, kubeflow(), null, other).result()).isEqualTo(Result.CONFLICT);
        assertThat(plain.ask(new ApplicationInput.Control(plain.sender(other), plain.key, Verb.DELETE, false))
                        .result())
                .isEqualTo(Result.CONFLICT);
        assertThat(List.of(owned.command(Verb.STOP), owned.command(Verb.RESTART)))
                .allMatch(answer -> answer.result() == Result.DONE);
    }

    @Test
    void onlyANewerGenerationOfAnObjectIsApplied() {
        World world = new World();
        world.submit(Mode.APPLY, kubeflow(), null, new ResourceRef(GROUP, "object", 2));

        assertThat(world.submit(Mode.APPLY, CHANGED, null, new ResourceRef(GROUP, "object", 2))
                        .result())
                .isEqualTo(Result.UNCHANGED);
        assertThat(world.submit(Mode.APPLY, kubeflow(), null, new ResourceRef(GROUP, "object", 3))
                        .result())
                .isEqualTo(Result.UNCHANGED);
        assertThat(world.status().resource().generation()).isEqualTo(3);
        assertThat(world.status().uid()).isEqualTo("object");
        assertThat(world.submit(Mode.APPLY, CHANGED, null, new ResourceRef(GROUP, "object", 4))
                        .result())
                .isEqualTo(Result.UPDATED);
    }

    @Test
    void anObjectMadeAgainIsANewApplicationAndTheOldOneStaysGone() {
        World world = new World();
        ResourceRef first = new ResourceRef(GROUP, "first", 1);
        world.submit(Mode.APPLY, kubeflow(), null, first);

        assertThat(world.running()
                        .submit(Mode.APPLY, kubeflow(), null, new ResourceRef(GROUP, "second", 1))
                        .result())
                .isEqualTo(Result.CREATED);
        assertThat(world.submit(Mode.APPLY, kubeflow(), null, first).result()).isEqualTo(Result.REPEATED);
        assertThat(world.removed().id()).isEqualTo(new AttemptId("default", "app", "second", 1));
    }

    @Test
    void anObjectEditedAfterItsTtlGoesOnCountingAttempts() {
        World world = new World();
        world.submit(Mode.APPLY, kubeflow("timeToLiveSeconds: 0"), null, new ResourceRef(GROUP, "object", 1));
        world.ends(Reason.COMPLETED).removed().submit(Mode.APPLY, CHANGED, null, new ResourceRef(GROUP, "object", 2));

        assertThat(world.id()).isEqualTo(new AttemptId("default", "app", "object", 2));
    }
}
