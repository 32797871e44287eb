package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.kubeflow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.Reason;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import org.junit.jupiter.api.Test;

class OwnershipTest {
    private static final String GROUP = "sparkoperator.k8s.io";
    private static final ResourceRef OBJECT = new ResourceRef(GROUP, "object", 1);
    private static final String ALWAYS = "restartPolicy: {type: Always}";

    private final World world = new World();

    @Test
    void anOrderNamesTheObjectAndTellsARetryFromARestart() {
        world.submit(Mode.APPLY, kubeflow(ALWAYS), null, OBJECT);
        world.ends(Reason.DRIVER_DELETED).removed().after(5).command(ApplicationInput.Verb.RESTART);
        world.removed();

        assertThat(world.all(RunDriver.class))
                .filteredOn(order -> !order.running())
                .allMatch(order -> OBJECT.equals(order.owner()))
                .extracting(RunDriver::retry)
                .containsExactly(false, true, false);
    }

    @Test
    void anOrphanRunsToItsEndIsNotRetriedAndCanBeDeletedByAnyone() {
        world.submit(Mode.APPLY, kubeflow(ALWAYS), null, OBJECT);
        world.running();

        assertThat(orphan(new ResourceRef(GROUP, "other", 1))).isEqualTo(Result.NOT_FOUND);
        assertThat(orphan(OBJECT)).isEqualTo(Result.DONE);
        assertThat(world.state()).isEqualTo(State.RUNNING);
        assertThat(world.status().resource()).isNull();
        assertThat(world.ends(Reason.COMPLETED).after(60).state()).isEqualTo(State.SUCCEEDED);
        assertThat(world.command(ApplicationInput.Verb.DELETE).result()).isEqualTo(Result.DONE);
    }

    @Test
    void anOrphanBetweenTwoAttemptsStops() {
        world.submit(Mode.APPLY, kubeflow(ALWAYS), null, OBJECT);
        world.ends(Reason.DRIVER_ERROR);

        orphan(OBJECT);

        assertThat(world.removed().after(60).state()).isEqualTo(State.STOPPED);
    }

    @Test
    void aLookupTellsARemovedApplicationFromOneThatWasNeverKnown() {
        assertThat(lookUp(OBJECT)).isEqualTo(Result.NOT_FOUND);
        world.submit(Mode.APPLY, kubeflow("timeToLiveSeconds: 0"), null, OBJECT);
        assertThat(lookUp(OBJECT)).isEqualTo(Result.UNCHANGED);

        world.ends(Reason.COMPLETED).removed();

        assertThat(lookUp(OBJECT)).isEqualTo(Result.REPEATED);
        assertThat(lookUp(new ResourceRef(GROUP, "object", 2))).isEqualTo(Result.NOT_FOUND);
    }

    private Result orphan(ResourceRef object) {
        return world.ask(new ApplicationInput.Orphan(world.sender(object), world.key))
                .result();
    }

    private Result lookUp(ResourceRef object) {
        return world.ask(new ApplicationInput.LookUp(world.sender(object), world.key))
                .result();
    }
}
