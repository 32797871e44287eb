package dev.stoker.gateway.resources.status;

import static dev.stoker.gateway.resources.Given.application;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus.StartDeadline;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.model.ApiGroup;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApacheStatusFormatTest {
    private static final Given.ObjectFixture OBJECT = Given.object(ApiGroup.APACHE);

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
        ObjectNode status = ResourceStatus.of(
                OBJECT.get(), application(state).because(reason).driverGone().get(), "");

        assertThat(history(status)).isEqualTo(states);
        assertThat(states).endsWith(current(status));
        assertThat(status.at("/currentState/message").asText()).isEqualTo("the message");
    }

    @ParameterizedTest
    @CsvSource({"DRIVER_READY, DriverReadyTimedOut", "EXECUTORS_START, ExecutorsStartTimedOut"})
    void aMissedDeadlineShowsAndStaysWhereALaterStatusNamesNone(StartDeadline deadline, String state) {
        ObjectNode status = ResourceStatus.of(
                OBJECT.get(),
                application(State.FAILED).missedAfterItsStart(deadline).get(),
                "");
        ObjectNode later = ResourceStatus.of(
                OBJECT.status(status).get(),
                application(State.FAILED).missedAfterItsStart(null).get(),
                "");

        assertThat(history(status)).contains("DriverStarted " + state);
        assertThat(later).isEqualTo(status);
    }

    @Test
    void aDriverThatIsKeptShowsInTheLastState() {
        ObjectNode status = ResourceStatus.of(
                OBJECT.get(),
                application(State.FAILED).because(Reason.DRIVER_ERROR).get(),
                "");

        assertThat(history(status)).endsWith("Failed TerminatedWithoutReleaseResources");
    }

    @Test
    void thePreviousAttemptHasItsOwnSummary() {
        ObjectNode status = ResourceStatus.of(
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
        Given.ObjectFixture object = OBJECT.spec(
                "{'applicationTolerations':{'instanceConfig':{'minExecutors':2,'initExecutors':3,'maxExecutors':4}}}");

        assertThat(current(ResourceStatus.of(
                        object.get(),
                        application(State.RUNNING).running(running, Map.of()).get(),
                        "")))
                .isEqualTo(state);
    }

    @Test
    void anOperatorsHistoryIsCarriedOn() {
        Given.ObjectFixture object = OBJECT.status("{'currentState':{'currentStateSummary':'RunningHealthy'},"
                + "'stateTransitionHistory':{'9':{'currentStateSummary':'RunningHealthy'}}}");

        ObjectNode status = ResourceStatus.ended(
                object.get(), new TerminalStatus(TerminalStatus.Type.COMPLETED, "done", Given.NOW, true));

        assertThat(status.at("/stateTransitionHistory/10/currentStateSummary").asText())
                .isEqualTo("Succeeded");
        assertThat(history(status)).isEqualTo("RunningHealthy Succeeded TerminatedWithoutReleaseResources");
    }

    @Test
    void aRefusalShowsAsFailedAndDoesNotGrowWhenItIsShownAgain() {
        TerminalStatus refusal = new TerminalStatus(TerminalStatus.Type.INVALID, "spec.jars: missing", Given.NOW);
        ObjectNode once = ResourceStatus.ended(OBJECT.get(), refusal);

        assertThat(current(once)).isEqualTo("Failed");
        assertThat(history(ResourceStatus.ended(OBJECT.status(once).get(), refusal)))
                .isEqualTo("Failed");
    }

    private static String current(JsonNode status) {
        return status.at("/currentState/currentStateSummary").asText();
    }

    private static String history(JsonNode status) {
        return String.join(" ", status.get("stateTransitionHistory").findValuesAsText("currentStateSummary"));
    }
}
