package dev.stoker.gateway.resources.status;

import static dev.stoker.gateway.resources.Given.application;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.model.ApiGroup;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApacheDialectTest {
    private static final Given.Draft OBJECT = Given.object(ApiGroup.APACHE);

    @ParameterizedTest
    @CsvSource({
        "ACCEPTED,, Submitted",
        "STARTING,, Submitted DriverRequested",
        "RUNNING,, Submitted DriverRequested DriverStarted DriverReady RunningHealthy",
        "RESTARTING, PREEMPTED, Submitted DriverRequested DriverStarted DriverEvicted ScheduledToRestart",
        "SUCCEEDED, COMPLETED, Submitted DriverRequested DriverStarted Succeeded ResourceReleased",
        "FAILED, OUT_OF_MEMORY, Submitted DriverRequested DriverStarted Failed ResourceReleased",
        "FAILED, SUBMISSION_FAILED, Submitted SchedulingFailure ResourceReleased",
        "FAILED, START_TIMED_OUT, Submitted DriverRequested DriverStartTimedOut ResourceReleased",
        "STOPPED, STOPPED, Submitted DriverRequested DriverStarted Failed ResourceReleased"
    })
    void theHistoryHasApachesStatesAndEndsInTheCurrentOne(State state, Reason reason, String states) {
        ObjectNode status = ObjectStatus.of(
                OBJECT.get(), application(state).because(reason).driverGone().get(), "");

        assertThat(history(status)).isEqualTo(states);
        assertThat(states).endsWith(current(status));
        assertThat(status.at("/currentState/message").asText()).isEqualTo("the message");
    }

    @Test
    void aDriverThatIsKeptShowsInTheLastState() {
        ObjectNode status = ObjectStatus.of(
                OBJECT.get(),
                application(State.FAILED).because(Reason.DRIVER_ERROR).get(),
                "");

        assertThat(history(status)).endsWith("Failed TerminatedWithoutReleaseResources");
    }

    @Test
    void thePreviousAttemptHasItsOwnSummary() {
        ObjectNode status = ObjectStatus.of(
                OBJECT.get(), application(State.STARTING).after(Reason.EVICTED).get(), "");

        assertThat(history(status)).isEqualTo("ScheduledToRestart DriverRequested");
        assertThat(status.at("/currentAttemptSummary/attemptInfo/id").asInt()).isOne();
        assertThat(history(status.get("previousAttemptSummary"))).endsWith("DriverStarted DriverEvicted");
    }

    @ParameterizedTest
    @CsvSource({
        "1, RunningWithBelowThresholdExecutors",
        "2, InitializedBelowThresholdExecutors",
        "3, RunningWithPartialCapacity",
        "4, RunningHealthy"
    })
    void healthFollowsTheExecutorThresholds(int running, String state) {
        Given.Draft object = OBJECT.spec(
                "{'applicationTolerations':{'instanceConfig':{'minExecutors':2,'initExecutors':3,'maxExecutors':4}}}");

        assertThat(current(ObjectStatus.of(
                        object.get(),
                        application(State.RUNNING).running(running, Map.of()).get(),
                        "")))
                .isEqualTo(state);
    }

    @Test
    void anOperatorsHistoryIsCarriedOn() {
        Given.Draft object = OBJECT.status("{'currentState':{'currentStateSummary':'RunningHealthy'},"
                + "'stateTransitionHistory':{'9':{'currentStateSummary':'RunningHealthy'}}}");

        ObjectNode status =
                ObjectStatus.ended(object.get(), new Ending(Ending.Kind.COMPLETED, "done", Given.NOW, true));

        assertThat(status.at("/stateTransitionHistory/10/currentStateSummary").asText())
                .isEqualTo("Succeeded");
        assertThat(history(status)).isEqualTo("RunningHealthy Succeeded TerminatedWithoutReleaseResources");
    }

    @Test
    void aRefusalShowsAsFailedAndDoesNotGrowWhenItIsShownAgain() {
        Ending refusal = new Ending(Ending.Kind.INVALID, "spec.jars: missing", Given.NOW);
        ObjectNode once = ObjectStatus.ended(OBJECT.get(), refusal);

        assertThat(current(once)).isEqualTo("Failed");
        assertThat(history(ObjectStatus.ended(OBJECT.status(once).get(), refusal)))
                .isEqualTo("Failed");
    }

    private static String current(JsonNode status) {
        return status.at("/currentState/currentStateSummary").asText();
    }

    private static String history(JsonNode status) {
        return String.join(" ", status.get("stateTransitionHistory").findValuesAsText("currentStateSummary"));
    }
}
