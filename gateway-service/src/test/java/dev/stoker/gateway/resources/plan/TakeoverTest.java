package dev.stoker.gateway.resources.plan;

import static dev.stoker.gateway.resources.plan.FoundDriver.Phase.FAILED;
import static dev.stoker.gateway.resources.plan.FoundDriver.Phase.RUNNING;
import static dev.stoker.gateway.resources.plan.FoundDriver.Phase.SUCCEEDED;
import static dev.stoker.gateway.resources.plan.Scene.found;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.Given.ObjectFixture;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TakeoverTest {
    private static final String EDIT = "{'mainClass':'Other'}";
    private static final String REPLACE = "event:ReplacingDriver DeleteDriver requeue:1";

    static Stream<Arguments> finished() {
        ObjectFixture completed = kubeflow("COMPLETED").status("{'terminationTime':'2026-03-01T10:05:00Z'}");
        ObjectFixture seen = completed.claimed(ClaimAnnotation.Disposition.INHERITED);
        return Stream.of(
                arguments("a completed object is only claimed", found(completed), "claim:INHERITED"),
                arguments(
                        "a failed one too, whatever its policy",
                        found(kubeflow("FAILED").spec("{'restartPolicy':{'type':'Always'}}")),
                        "claim:INHERITED"),
                arguments("and Apache's", found(apache("ResourceReleased")), "claim:INHERITED"),
                arguments("its TTL still holds", found(seen.spec("{'timeToLiveSeconds':400}")), "requeue:100"),
                arguments(
                        "an edit of the TTL runs nothing",
                        found(seen.edited("{'timeToLiveSeconds':1}")),
                        "claim:INHERITED DeleteObject"),
                arguments(
                        "another edit clears the old pod",
                        found(seen.edited(EDIT)).withDriver(SUCCEEDED),
                        REPLACE),
                arguments("and then runs", found(seen.edited(EDIT)).withoutDriver(), "Submit"),
                arguments(
                        "Apache's finalizer does not block a deletion",
                        found(apache("ResourceReleased")
                                .metadata("{'deletionTimestamp':'2026-03-01T10:09:00Z',"
                                        + "'finalizers':['a/b','sparkapplications.spark.apache.org/finalizer']}")),
                        "DropFinalizer"));
    }

    static Stream<Arguments> unfinished() {
        ObjectFixture live = kubeflow("RUNNING").claimed(ClaimAnnotation.Disposition.INHERITED);
        String retry = "{'restartPolicy':{'type':'OnFailure','onFailureRetries':1}}";
        return Stream.of(
                arguments("an old object may have a driver", found(Given.object(ApiGroup.APACHE)), "FindDriver"),
                arguments(
                        "without one it runs",
                        found(Given.object(ApiGroup.APACHE)).withoutDriver(),
                        "Submit"),
                arguments(
                        "a live driver is followed, never doubled",
                        found(apache("DriverRequested")).withDriver(RUNNING),
                        "event:TakenOver claim:INHERITED status:RunningHealthy requeue:3"),
                arguments("without needless writes", found(live).withDriver(RUNNING), "event:TakenOver requeue:3"),
                arguments(
                        "its success is shown",
                        found(live).withDriver(SUCCEEDED).restartDue(false),
                        "event:Completed status:COMPLETED"),
                arguments(
                        "its failure too",
                        found(live).withDriver(FAILED).restartDue(false),
                        "event:DriverError status:FAILED"),
                arguments(
                        "and its loss",
                        found(live).withoutDriver().restartDue(false),
                        "event:DriverDeleted status:FAILED"),
                arguments(
                        "a retry that is due is Stoker's",
                        found(live.spec(retry)).withDriver(FAILED).restartDue(true),
                        REPLACE),
                arguments(
                        "retries that the operator spent stay spent",
                        found(live.spec(retry).status("{'executionAttempts':2}"))
                                .withDriver(FAILED)
                                .restartDue(false),
                        "event:DriverError status:FAILED"),
                arguments(
                        "a success that the operator saw stands without its pod",
                        found(apache("Succeeded")).withoutDriver().restartDue(false),
                        "event:Completed status:ResourceReleased claim:INHERITED"),
                arguments(
                        "a run that was due starts",
                        found(kubeflow("PENDING_RERUN")).withoutDriver(),
                        "Submit"),
                arguments(
                        "an edit ends the driver first",
                        found(live.edited(EDIT)).withDriver(RUNNING),
                        REPLACE),
                arguments(
                        "so does suspend",
                        found(live.edited("{'suspend':true}")).withDriver(RUNNING),
                        REPLACE),
                arguments(
                        "a pod that shares only its name is never deleted",
                        found(live.edited(EDIT)).withUnprovenDriver(RUNNING),
                        "event:TakenOver requeue:3"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"finished", "unfinished"})
    void takesOverByTheRules(String rule, Scene scene, String expected) {
        assertThat(scene.plan()).as(rule).isEqualTo(expected);
    }

    @Test
    void gcIsToldHowOftenTheOperatorRanTheObjectAndHowItEnded() {
        ObjectFixture twice = kubeflow("RUNNING").status("{'executionAttempts':2}");

        assertThat(found(twice).withDriver(FAILED).actions())
                .containsExactly(new ReconcileAction.CheckRestart(2L, false));
        assertThat(found(apache("Succeeded")).withoutDriver().actions())
                .containsExactly(new ReconcileAction.CheckRestart(1L, true));
    }

    @Test
    void theSparkContainerDecidesWhileASidecarRuns() {
        Pod pod = pod(
                "'labels':{'sparkoperator.k8s.io/app-name':'etl'}",
                "'phase':'Running','containerStatuses':[{'name':'proxy','state':{'running':{}}},"
                        + "{'name':'spark-kubernetes-driver','state':{'terminated':{'exitCode':3}}}]");

        assertThat(among(pod))
                .contains(new FoundDriver("p", "pod-1", FoundDriver.Origin.OPERATOR, FAILED, false, "exit code 3"));
    }

    @Test
    void podsOfStokerOrOfAnotherObjectAreNotTheOperatorsDriver() {
        assertThat(among(
                        pod("'labels':{'stoker.dev/installation':'stoker'}", "'phase':'Running'"),
                        pod("'ownerReferences':[{'kind':'SparkApplication','uid':'older'}]", "'phase':'Running'")))
                .isEmpty();
    }

    @Test
    void aLiveDriverCountsBeforeAnEndedOne() {
        assertThat(among(pod("'labels':{}", "'phase':'Failed'"), pod("'labels':{}", "'phase':'Running'")))
                .contains(new FoundDriver("p", "pod-1", FoundDriver.Origin.NAMESAKE, RUNNING, false, "phase Running"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'labels':{'stoker.dev/uid':'uid-1'}                                                       | STOKER
            'annotations':{'stoker.dev/owner':'uid-1'},'ownerReferences':[{'kind':'SparkApplication'}] | STOKER
            'annotations':{'stoker.dev/owner':'uid-1'}                                                | ORPHANED
            'labels':{'stoker.dev/uid':'uid-2'}                                                       |
            'labels':{'stoker.dev/uid':'uid-1','spark-role':'executor'}                               |
            'labels':{'stoker.dev/uid':'uid-1'},'ownerReferences':[{'kind':'Pod'}]                    |
            """)
    void stokersOwnDriverIsKnownByItsMarks(String metadata, FoundDriver.Origin origin) {
        assertThat(FoundDriver.ofStoker(List.of(pod(metadata, "'phase':'Running'")), Given.UID)
                        .map(FoundDriver::origin))
                .isEqualTo(Optional.ofNullable(origin));
    }

    private static Optional<FoundDriver> among(Pod... pods) {
        return FoundDriver.ofOperator(List.of(pods), kubeflow("RUNNING").get());
    }

    private static Pod pod(String metadata, String status) {
        String text = "{'metadata':{'name':'p','uid':'pod-1','creationTimestamp':'2026-03-01T10:00:01Z'," + metadata
                + "},'status':{" + status + "}}";
        return new KubernetesSerialization().unmarshal(Given.json(text).toString(), Pod.class);
    }

    private static ObjectFixture kubeflow(String state) {
        return Given.object(ApiGroup.KUBEFLOW)
                .status("{'applicationState':{'state':'" + state + "'},'driverInfo':{'podName':'etl-driver'},"
                        + "'executionAttempts':1}");
    }

    private static ObjectFixture apache(String state) {
        return Given.object(ApiGroup.APACHE).status("{'currentState':{'currentStateSummary':'" + state + "'}}");
    }
}
