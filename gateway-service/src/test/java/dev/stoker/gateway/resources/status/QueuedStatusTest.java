package dev.stoker.gateway.resources.status;

import static dev.stoker.gateway.resources.Given.application;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.model.ApiGroup;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueuedStatusTest {
    private static final QueuePlace THIRD = new QueuePlace("default", 3, 0, Given.CREATED, null, ResourceRequests.NONE);

    @Test
    void anApplicationThatWaitsIsSubmittedAndSaysWhy() {
        ApplicationStatus waiting = withoutAttempts(application(State.ACCEPTED)).withQueue(THIRD);

        ObjectNode kubeflow = status(ApiGroup.KUBEFLOW, waiting);
        assertThat(kubeflow.get("applicationState"))
                .isEqualTo(
                        Given.json("{'state':'SUBMITTED','errorMessage':'the message It is number 3 in the queue.'}"));
        assertThat(kubeflow.at("/stoker/reason").asText()).isEqualTo("Queued");
        assertThat(kubeflow.at("/stoker/queue")).isEqualTo(Given.json("{'name':'default','position':3}"));
        ObjectNode apache = status(ApiGroup.APACHE, waiting);
        assertThat(apache.at("/currentState/currentStateSummary").asText()).isEqualTo("Submitted");
        assertThat(apache.at("/currentState/message")).isEqualTo(kubeflow.at("/applicationState/errorMessage"));
    }

    @Test
    void aPositionThatGcDoesNotKeepCurrentIsNotShown() {
        ApplicationStatus far = withoutAttempts(application(State.ACCEPTED)).withQueue(THIRD.withPosition(11));

        assertThat(status(ApiGroup.KUBEFLOW, far).at("/stoker/queue")).isEqualTo(Given.json("{'name':'default'}"));
    }

    @Test
    void aRerunThatWaitsDoesNotShowTheLastOutcome() {
        ApplicationStatus waiting =
                application(State.ACCEPTED).because(Reason.DRIVER_ERROR).get().withQueue(THIRD);

        assertThat(status(ApiGroup.APACHE, waiting)
                        .at("/currentState/currentStateSummary")
                        .asText())
                .isEqualTo("ScheduledToRestart");
    }

    @Test
    void oneThatItsQueueRefusedHasFailedWithoutAnAttempt() {
        ApplicationStatus refused = withoutAttempts(application(State.FAILED).because(Reason.SUBMISSION_FAILED));

        ObjectNode kubeflow = status(ApiGroup.KUBEFLOW, refused);
        assertThat(kubeflow.get("applicationState"))
                .isEqualTo(Given.json("{'state':'FAILED','errorMessage':'the message'}"));
        assertThat(kubeflow.get("executionAttempts").asInt()).isZero();
        assertThat(status(ApiGroup.APACHE, refused)
                        .get("stateTransitionHistory")
                        .findValuesAsText("currentStateSummary"))
                .containsExactly("Submitted", "SchedulingFailure", "ResourceReleased");
    }

    @Test
    void aQueuesColumnsShowItsUseAgainstTheLimitsThatItHas() {
        QueueStatus queue = new QueueStatus(
                new QueueStatus.Limits(null, 200_000L, 800L << 30, null),
                2,
                new ResourceRequests(1500, 896L << 20),
                0,
                List.of(),
                "");

        assertThat(QueueColumns.of(queue)).isEqualTo(new QueueColumns("2", "1.5/200", "896Mi/800Gi"));
    }

    private static ApplicationStatus withoutAttempts(Given.Application application) {
        return application.get().withAttempt(0).withAttempts(List.of());
    }

    private static ObjectNode status(ApiGroup group, ApplicationStatus application) {
        return ResourceStatus.of(Given.object(group).get(), application, "");
    }
}
