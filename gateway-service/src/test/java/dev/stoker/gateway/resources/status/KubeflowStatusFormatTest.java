package dev.stoker.gateway.resources.status;

import static dev.stoker.gateway.resources.Given.application;
import static dev.stoker.gateway.resources.Given.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ExecutorCounts.Phase;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.model.ApiGroup;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KubeflowStatusFormatTest {
    private static final Given.ObjectFixture OBJECT = Given.object(ApiGroup.KUBEFLOW);

    @ParameterizedTest
    @CsvSource({
        "ACCEPTED,, SUBMITTED, false",
        "STARTING,, SUBMITTED, false",
        "RUNNING,, RUNNING, false",
        "STOPPING, COMPLETED, SUCCEEDING, false",
        "STOPPING, STOPPED, FAILING, true",
        "STOPPING, SUPERSEDED, INVALIDATING, false",
        "STOPPING, SUSPENDED, SUSPENDING, false",
        "RESTARTING, PREEMPTED, PENDING_RERUN, true",
        "RESTARTING, COMPLETED, PENDING_RERUN, false",
        "RESTARTING, SUBMISSION_FAILED, SUBMITTED, true",
        "SUSPENDED, SUSPENDED, SUSPENDED, false",
        "SUCCEEDED, COMPLETED, COMPLETED, false",
        "FAILED, SUBMISSION_FAILED, FAILED, true",
        "STOPPED, STOPPED, FAILED, true"
    })
    void statesHaveKubeflowsNames(State state, Reason reason, String name, boolean hasError) {
        ObjectNode status = status(application(state).because(reason));

        assertThat(status.at("/applicationState/state").asText()).isEqualTo(name);
        assertThat(status.at("/applicationState/errorMessage").asText()).isEqualTo(hasError ? "the message" : "");
    }

    @ParameterizedTest
    @CsvSource({
        "RESTARTING, DRIVER_ERROR, SUBMITTED, the message",
        "SUSPENDED, SUSPENDED, SUBMITTED, ''",
        "RUNNING,, RUNNING, ''",
        "FAILED, DRIVER_ERROR, FAILED, the message"
    })
    void airflowsObjectStaysSubmittedWhileItWaitsWithoutADriver(State state, Reason reason, String name, String error) {
        Given.ObjectFixture airflows = OBJECT.spec("{'driver':{'labels':{'spark_kubernetes_operator':'True'}}}");

        ObjectNode status = ResourceStatus.of(
                airflows.get(), application(state).because(reason).get(), "");

        assertThat(status.at("/applicationState/state").asText()).isEqualTo(name);
        assertThat(status.at("/applicationState/errorMessage").asText()).isEqualTo(error);
    }

    @Test
    void aFinishedApplicationHasAllThatOrchestratorsRead() {
        ObjectNode status = status(application(State.SUCCEEDED)
                .after(Reason.SUBMISSION_FAILED)
                .because(Reason.COMPLETED)
                .running(0, Map.of("exec-1", Phase.FAILED, "exec-2", Phase.RUNNING)));

        assertThat(status).isEqualTo(json("""
                {'applicationState':{'state':'COMPLETED'},
                 'driverInfo':{'podName':'etl-driver','webUIServiceName':'etl-ui-svc','webUIPort':4040,
                   'webUIAddress':'etl-ui-svc.team:4040','webUIIngressName':'etl-ui',
                   'webUIIngressAddress':'https://ui.test/etl'},
                 'sparkApplicationId':'spark-7','submissionID':'spark-7',
                 'lastSubmissionAttemptTime':'2026-03-01T10:00:00Z','terminationTime':'2026-03-01T10:01:00Z',
                 'executorState':{'exec-1':'FAILED','exec-2':'COMPLETED'},
                 'executionAttempts':1,'submissionAttempts':2,
                 'stoker':{'state':'SUCCEEDED','reason':'Completed','message':'the message','attempt':2,
                   'executors':0,'driver':'etl-driver','observedGeneration':1}}
                """));
    }

    @Test
    void aStatusWhoseSummaryWasPrunedIsNotWrittenAgain() {
        ObjectNode status = status(application(State.RUNNING));
        ObjectNode pruned = status.deepCopy().without("stoker");

        assertThat(ResourceStatus.shows(OBJECT.status(pruned).get(), status)).isTrue();
        assertThat(ResourceStatus.shows(OBJECT.status(pruned).get(), status(application(State.STARTING))))
                .isFalse();
    }

    @Test
    void aRefusalOfAnySizeGivesABoundedStatus() {
        TerminalStatus terminal = new TerminalStatus(TerminalStatus.Type.INVALID, "😀".repeat(500_000), Given.NOW);

        ObjectNode status = ResourceStatus.ended(OBJECT.get(), terminal);

        assertThat(status.toString()).hasSizeLessThan(70_000).contains("😀…");
        assertThat(status.get("driverInfo")).isEqualTo(json("{}"));
    }

    private static ObjectNode status(Given.Application application) {
        return ResourceStatus.of(OBJECT.get(), application.get(), "");
    }
}
