package dev.stoker.gateway.resources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Request.RemoveObjectDriverRequested;
import dev.stoker.events.Request.RestartCheckRequested;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Topic;
import dev.stoker.gateway.resources.model.ApiGroup;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SparkObjectReconcilerTest extends ControllerFixture {
    private static final String POLICY = "{'type':'OnFailure','onFailureRetries':1}";

    private Pod driver;

    @BeforeEach
    void anOperatorsDriverHasFailed() {
        SparkObjectReconciler reconciler =
                new SparkObjectReconciler(ApiGroup.KUBEFLOW, context, new OperatorRuns(schedule -> {}));
        install(reconciler);
        create("{'metadata':{'name':'etl','finalizers':['a/b'],'labels':{'a':'b'}},'spec':{'restartPolicy':" + POLICY
                + "}}");
        objects().withName("etl").editStatus(object -> {
            object.setAdditionalProperty("status", Given.json("{'applicationState':{'state':'RUNNING'}}"));
            return object;
        });
        driver = cluster.resource(new PodBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName("etl-driver")
                        .addToLabels("sparkoperator.k8s.io/app-name", "etl")
                        .endMetadata()
                        .withNewStatus()
                        .withPhase("Failed")
                        .endStatus()
                        .build())
                .create();
        start(reconciler);
    }

    @Test
    void whereGcAllowsNoRestartTheOutcomeIsWrittenAndTheRestOfTheMetadataStays() throws Exception {
        Published check = nextRequest();
        assertThat(((RestartCheckRequested) check.request()).settings()).isEqualTo(Given.json(POLICY));
        answer(check, Result.CONFLICT, null);

        soon().until(() -> read("etl")
                .at("/metadata/annotations/stoker.dev~1claim")
                .asText()
                .startsWith("inherited/"));
        assertThat(read("etl").at("/status/applicationState/state").asText()).isEqualTo("FAILED");
        assertThat(read("etl")
                        .at("/metadata/annotations/stoker.dev~1installation")
                        .asText())
                .isEqualTo("stoker");
        assertThat(read("etl").at("/metadata/finalizers/0").asText()).isEqualTo("a/b");
        assertThat(read("etl").at("/metadata/labels/a").asText()).isEqualTo("b");
    }

    @Test
    void aRestartWaitsUntilGcHasHadTheOldDriverDeleted() throws Exception {
        answer(nextRequest(), Result.UNCHANGED, null);
        Published removal = nextRequest();
        assertThat(((RemoveObjectDriverRequested) removal.request()).podUid())
                .isEqualTo(driver.getMetadata().getUid());
        answer(removal, Result.DONE, null);

        long searches = searches();
        soon().until(() -> searches() > searches + 3);
        assertThat(published(Topic.SUBMIT)).hasSize(2);
        assertThat(calls).noneMatch(call -> call.startsWith("DELETE"));

        cluster.resource(driver).delete();
        assertThat(nextRequest().request()).isInstanceOf(SubmitRequested.class);
    }

    @Test
    void aGcThatDoesNotKnowTheQuestionDecidesNothingAndIsAskedAgain() throws Exception {
        answer(nextRequest(), Result.INVALID, null);

        assertThat(nextRequest().request()).isInstanceOf(RestartCheckRequested.class);
        assertThat(read("etl").at("/status/applicationState/state").asText()).isEqualTo("RUNNING");
    }

    private long searches() {
        return calls.stream().filter(call -> call.contains("/pods?")).count();
    }
}
