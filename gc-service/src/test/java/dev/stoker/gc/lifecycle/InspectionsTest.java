package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.annotated;
import static dev.stoker.gc.Manifests.apache;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Output;
import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverReport.DriverInspected;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.deadlines.Inspections;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class InspectionsTest {
    private static final String SLOW = annotated("stoker.dev/start-timeout-seconds: '20'");

    @Test
    void aDriverThatStartedUnseenOutlivesItsStartDeadline() {
        World world = overdue(SLOW);
        answer(world, null, world.now.minusSeconds(10), false);

        assertThat(world.after(3600).state()).isEqualTo(State.RUNNING);
        assertThat(world.all(RemoveDriver.class)).isEmpty();
        assertThat(world.outputs).contains(new Output(Topic.DRIVERS, "default/app/inspection", null));
    }

    @Test
    void noDeadlineEndsAnAttemptWhileItsPodCannotBeRead() {
        World world = overdue(SLOW);
        answer(world, "The API server is unreachable.", null, false);

        assertThat(world.after(3600).state()).isEqualTo(State.STARTING);
        assertThat(world.status().message()).contains("deadline", "unreachable");

        world.inspects = true;
        assertThat(world.after(Inspections.VALIDITY).status().reason()).isEqualTo(Reason.START_TIMED_OUT);
    }

    @Test
    void aSilentSubmitterIsNamed() {
        assertThat(overdue(SLOW).after(Inspections.VALIDITY).status().message()).contains("Waiting for the submitter");
    }

    @Test
    void anApiServerThatIsSlowerThanTheNextQuestionIsNamed() {
        World world = overdue(SLOW);
        InspectDriver first = world.all(InspectDriver.class).get(0);
        world.after(Inspections.VALIDITY.plusSeconds(1));

        world.report(new DriverInspected(
                first.id(), world.now, first.askedAt(), "The API server timed out.", null, null, false, false, 0));

        assertThat(world.status().message()).contains("API server").doesNotContain("submitter");
        assertThat(world.state()).isEqualTo(State.STARTING);
    }

    @Test
    void aLateAnswerIsNoEvidence() {
        World world = overdue(SLOW);
        DriverInspected pending =
                world.asLastReported(world.all(InspectDriver.class).get(0));

        assertThat(world.after(60).report(pending).state()).isEqualTo(State.STARTING);
    }

    @Test
    void aDriverThatEndedUnseenKeepsItsOutcomePastTheRunTime() {
        World world = World.with(annotated("stoker.dev/timeout-seconds: '20'")).running();
        world.inspects = false;
        answer(world.after(20), null, World.START, true);

        assertThat(world.after(600).ends(Reason.COMPLETED).state()).isEqualTo(State.SUCCEEDED);
    }

    @Test
    void executorsThatStartedUnseenMeetTheirDeadline() {
        World world = World.with(apache("instanceConfig: {initExecutors: 2, minExecutors: 2, maxExecutors: 3}"))
                .running();
        world.inspects = false;
        answer(world.after(300), null, World.START, false);
        world.inspects = true;

        assertThat(world.after(3600).state()).isEqualTo(State.RUNNING);
    }

    private static World overdue(String manifest) {
        World world = World.with(manifest);
        world.inspects = false;
        return world.created()
                .report(world.sight().waiting("Unschedulable").observed())
                .after(20);
    }

    private static void answer(World world, String trouble, Instant startedAt, boolean ended) {
        List<InspectDriver> orders = world.all(InspectDriver.class);
        InspectDriver order = orders.get(orders.size() - 1);
        world.report(new DriverInspected(
                order.id(), world.now, order.askedAt(), trouble, order.podUid(), startedAt, !ended, ended, 2));
    }
}
