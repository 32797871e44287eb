package dev.stoker.gateway.resources.status;

import static dev.stoker.gateway.resources.Given.application;
import static dev.stoker.gateway.resources.Given.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.Given.ObjectFixture;
import dev.stoker.gateway.resources.model.ApiGroup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KueueEvictionTest {
    private static final String QUEUED = "{'labels':{'kueue.x-k8s.io/queue-name':'team'}}";
    private static final ObjectFixture PLAIN = Given.object(ApiGroup.KUBEFLOW);
    private static final ObjectFixture JOB = PLAIN.metadata(QUEUED);

    @ParameterizedTest
    @CsvSource({
        "RUNNING, STOPPING, SUSPENDED, RUNNING",
        "RUNNING, SUSPENDED, SUSPENDED, SUSPENDED",
        "SUBMITTED, STOPPING, SUSPENDED, SUSPENDING",
        "PENDING_RERUN, STOPPING, SUSPENDED, SUSPENDING",
        "RUNNING, STOPPING, STOPPED, FAILING"
    })
    void anEvictedJobThatRanHoldsItsQuotaUntilItsDriverIsGone(String shown, State state, Reason reason, String next) {
        assertThat(stateAfter(JOB, shown, application(state).because(reason))).isEqualTo(next);
    }

    @Test
    void anyOtherObjectSaysThatItIsBeingSuspended() {
        assertThat(stateAfter(PLAIN, "RUNNING", application(State.STOPPING).because(Reason.SUSPENDED)))
                .isEqualTo("SUSPENDING");
    }

    @Test
    void theZeroExecutorsThatKueueWritesAreNotSubmitted() {
        String evicted = "{'executor':{'instances':0,'memory':'1g'}}";
        ObjectFixture job = JOB.spec(evicted);

        assertThat(job.get().manifest().at("/spec/executor")).isEqualTo(json("{'memory':'1g'}"));
        assertThat(job.get().json().at("/spec/executor").has("instances")).isTrue();
        assertThat(submittedInstances(PLAIN.spec(evicted))).isEqualTo("0");
        assertThat(submittedInstances(JOB.spec("{'executor':{'instances':2}}"))).isEqualTo("2");
    }

    private static String stateAfter(ObjectFixture object, String shown, Given.Application application) {
        ObjectFixture before = object.status("{'applicationState':{'state':'" + shown + "'}}");
        return ResourceStatus.of(before.get(), application.get(), "")
                .at("/applicationState/state")
                .asText();
    }

    private static String submittedInstances(ObjectFixture object) {
        return object.get().manifest().at("/spec/executor/instances").asText();
    }
}
