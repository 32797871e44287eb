package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.kubeflow;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Output;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverReport.StrayRemoved;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObjectDriversTest {
    private static final ResourceRef OBJECT = new ResourceRef("sparkoperator.k8s.io", "object-1", 1);
    private static final String POD = "0a-1b";

    private final World world = new World();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                                                   | 1 | false | false
            {"type":"Never","onFailureRetries":5}                                | 1 | false | false
            {"type":"Always"}                                                    | 9 | true  | true
            {"type":"OnFailure","onFailureRetries":1}                            | 1 | false | true
            {"type":"OnFailure","onFailureRetries":1}                            | 2 | false | false
            {"type":"OnFailure","onFailureRetries":1}                            | 1 | true  | false
            {"type":"OnFailure"}                                                 | 1 | false | false
            {"type":"onfailure","onFailureRetries":"1","onFailureRetryInterval":-1} | 1 | false | true
            {"type":"Sometimes"}                                                 | 1 | false | false
            {"restartPolicy":"Always"}                                           | 3 | true  | true
            {"restartPolicy":"Always"}                                           | 4 | true  | false
            {"restartPolicy":"OnFailure","maxRestartAttempts":1}                 | 1 | false | true
            {"restartPolicy":"OnFailure","maxRestartAttempts":1}                 | 2 | false | false
            {"restartPolicy":"OnInfrastructureFailure"}                          | 1 | false | false
            {}                                                                   |   | false | false
            {"type":"OnFailure"}                                                 |   | false | true
            {"type":"OnFailure"}                                                 |   | true  | false
            {"restartPolicy":"OnInfrastructureFailure"}                          |   | false | true
            {"restartPolicy":"Always","maxRestartAttempts":0}                    |   | true  | true
            """)
    void theRestartPolicyAppliesToRunsThatGcDidNotOrder(String json, Long runs, boolean succeeded, boolean due)
            throws Exception {
        JsonNode settings = RecordJson.mapper().readTree(json);

        RequestAnswered answer =
                ask(new Request.RestartCheckRequested("r", "default", "app", settings, runs, succeeded, null, OBJECT));

        assertThat(answer.result()).isEqualTo(due ? Result.UNCHANGED : Result.CONFLICT);
        assertThat(world.outputs).hasSize(1);
    }

    @Test
    void aRemovalIsOrderedUntilTheSubmitterHasConfirmedIt() throws Exception {
        AttemptId object = new AttemptId("default", "app", "object-1", 0);

        assertThat(remove("app-0-driver", POD)).isEqualTo(Result.DONE);
        assertThat(world.all(RemoveStray.class)).containsExactly(new RemoveStray(object, "app-0-driver", POD));

        world.report(new StrayRemoved(object, world.now, POD));
        assertThat(world.outputs).last().isEqualTo(new Output(Topic.DRIVERS, "default/app/" + POD, null));
    }

    @Test
    void aReportOfAnUnknownDriverDoesNotUndoItsRemoval() throws Exception {
        AttemptId lost = new AttemptId("default", "app", "object-1", 2);
        world.report(new Sight(lost, world.now, 1).pod(POD).running().observed());

        remove("app-driver", POD);
        world.report(new Sight(lost, world.now, 2).pod(POD).running().observed());

        assertThat(world.outputs).last().extracting(Output::value).isInstanceOf(RemoveStray.class);
    }

    @Test
    void theDriverOfAnApplicationOnRecordIsSpared() throws Exception {
        world.submit(kubeflow());
        world.report(world.sight().pod(POD).running().observed());

        assertThat(remove("app-driver", POD)).isEqualTo(Result.CONFLICT);
        assertThat(world.all(RemoveStray.class)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"app-driver, inspection", "app-driver, a/b", "app-driver, ''", ".., 0a"})
    void whatIsNoPodsNameOrUidIsRefused(String name, String uid) throws Exception {
        assertThat(remove(name, uid)).isEqualTo(Result.INVALID);
        assertThat(world.all(RemoveStray.class)).isEmpty();
    }

    private Result remove(String name, String uid) throws Exception {
        return ask(new Request.RemoveObjectDriverRequested("r", "default", "app", name, uid, null, OBJECT))
                .result();
    }

    private RequestAnswered ask(Request request) throws Exception {
        return world.ask(world.engine().read(request));
    }
}
