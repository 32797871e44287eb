package dev.stoker.submitter.launch;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.PodMarks;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ResourceRef;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.ObjectRef;
import dev.stoker.submitter.testing.FakeKubernetesApi;
import dev.stoker.submitter.testing.World;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DriverOwnerTest {
    private static final ResourceRef OBJECT = new ResourceRef("sparkoperator.k8s.io", "object", 1);
    private static final ObjectRef REF =
            new ObjectRef("sparkoperator.k8s.io/v1beta2", "SparkApplication", "team", "pi");
    private static final AttemptId SECOND = new AttemptId(PI.namespace(), PI.name(), PI.uid(), 2);

    private final World world = new World();
    private final FakeKubernetesApi cluster = world.cluster;

    @BeforeEach
    void createTheObject() throws IOException {
        cluster.objects.put(REF, (ObjectNode) json("{'metadata':{'uid':'object'}}"));
    }

    @ParameterizedTest
    @CsvSource({"accepted/object/1/d, 0", "accepted/object/0/d, 1", "refused/object/1/d, 1", "accepted/copied/1/d, 1"})
    void aFirstAttemptDoesNotRunASpecThatHasFinished(String ownership, int pods) {
        ObjectNode object = cluster.objects.get(REF);
        object.withObject("/metadata/annotations").put("stoker.dev/claim", ownership);
        object.withObject("/status/applicationState").put("state", "FAILED");

        world.task(order(PI, false)).run();

        assertThat(cluster.all("Pod")).hasSize(pods);
    }

    @Test
    void theObjectControlsItsDriver() throws IOException {
        world.task(order(PI, false)).run();

        assertThat(owners()).isEqualTo(json("""
                [{'apiVersion':'sparkoperator.k8s.io/v1beta2','kind':'SparkApplication','name':'pi','uid':'object',
                  'controller':true,'blockOwnerDeletion':true}]"""));
        assertThat(mark()).isEqualTo("object");
        assertThat(cluster.calls)
                .containsExactly("get SparkApplication", "create Pod", "create Service", "create ConfigMap");
    }

    @Test
    void aTemplatesControllerStays() {
        String template = "{metadata: {ownerReferences: [{kind: Workflow, name: w, uid: flow, controller: true}]}}";

        world.task(new RunDriver(PI, workload().driver(template, "d", null).of(PI), false, null, OBJECT, false))
                .run();

        assertThat(owners().findValuesAsText("uid")).containsExactly("flow", "object");
        assertThat(owners().findValuesAsText("controller")).containsExactly("true", "false");
        assertThat(mark()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "sparkoperator.k8s.io/scheduled-app-name, false, true",
        "app.kubernetes.io/instance, false, true",
        "app.kubernetes.io/instance, true, false",
        "team, false, false"
    })
    void argoCdIsToldToLeaveADriverThatItMayTrackAndNoObjectOwns(String label, boolean owned, boolean told) {
        String template = "{metadata: {labels: {" + label + ": nightly}}}";
        ResourceRef owner = owned ? OBJECT : null;

        world.task(new RunDriver(PI, workload().driver(template, "d", null).of(PI), false, null, owner, false))
                .run();

        assertThat(cluster.pod("pi-driver")
                        .at("/metadata/annotations")
                        .propertyStream()
                        .filter(annotation -> annotation.getKey().startsWith("argocd.argoproj.io/"))
                        .map(annotation -> annotation.getValue().asText()))
                .containsExactlyInAnyOrderElementsOf(
                        told ? List.of("Prune=false", "IgnoreExtraneous", "true") : List.of());
    }

    @Test
    void theRolesOfAnEarlierReleaseStillStartADriver() {
        cluster.interceptor = (call, server) -> switch (cluster.calls.size()) {
            case 1 -> ApiReply.of(403, "cannot get resource \"sparkapplications\"");
            case 2 ->
                ApiReply.of(
                        403,
                        "cannot set blockOwnerDeletion if an ownerReference refers to a resource you can't set finalizers on");
            default -> server.get();
        };

        world.task(order(SECOND, true)).run();

        assertThat(owners().get(0).fieldNames())
                .toIterable()
                .contains("controller")
                .doesNotContain("blockOwnerDeletion");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'metadata':{'uid':'object'},'status':{'applicationState':{'state':'RUNNING'}}}                  | true  | true
                                                                                                             | true  | false
            {'metadata':{'uid':'successor'}}                                                                 | false | false
            {'metadata':{'uid':'object','deletionTimestamp':'2030-01-01T00:00:00Z'}}                         | true  | false
            {'metadata':{'uid':'object'},'status':{'applicationState':{'state':'COMPLETED'}}}                | true  | false
            {'metadata':{'uid':'object'},'status':{'currentState':{'currentStateSummary':'ResourceReleased'}}} | true  | false
            {'metadata':{'uid':'object'},'status':{'applicationState':{'state':'COMPLETED'}}}                | false | true
            """)
    void aLaterAttemptNeedsItsObjectAndARetryOneThatHasNotFinished(String object, boolean retry, boolean runs)
            throws IOException {
        cluster.objects.remove(REF);
        if (object != null) {
            cluster.objects.put(REF, (ObjectNode) json(object));
        }

        world.task(order(SECOND, retry)).run();

        assertThat(cluster.all("Pod")).hasSize(runs ? 1 : 0);
    }

    private static RunDriver order(AttemptId id, boolean retry) {
        return new RunDriver(id, workload().of(id), false, null, OBJECT, retry);
    }

    private JsonNode owners() {
        return cluster.pod("pi-driver").at("/metadata/ownerReferences");
    }

    private String mark() {
        return cluster.pod("pi-driver")
                .at("/metadata/annotations")
                .path(PodMarks.OWNER)
                .asText();
    }

    private static JsonNode json(String text) throws IOException {
        return RecordJson.mapper().readTree(text.replace('\'', '"'));
    }
}
