package dev.stoker.system.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.system.clients.IbmSdk.Returned;
import dev.stoker.system.clients.IbmSdk.Session;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Script;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.rbac.ClusterRoleBinding;
import io.fabric8.kubernetes.api.model.rbac.ClusterRoleBindingBuilder;
import io.fabric8.kubernetes.api.model.rbac.RoleBindingBuilder;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What the users of IBM's Python SDKs see. Every answer also goes through the SDK's own model. The tests that use the
 * gateway with access control run one after another, since one of them takes its rights away.
 */
class IbmSdksIT extends SystemTest {

    private static final String SCRIPT = "spark.kubernetes.driver.annotation." + Script.ANNOTATION;
    private static final Map<String, Object> JOB = job(Map.of());

    private static IbmSdk watsonx;
    private static IbmSdk analyticsEngine;
    private static ClusterRoleBinding mayReview;
    private static Installation guarded;

    @BeforeAll
    static void start() throws IOException {
        Cluster.assumeReal();
        watsonx = IbmSdk.watsonx();
        analyticsEngine = IbmSdk.analyticsEngine();
        Cluster cluster = Cluster.shared();
        String home = cluster.newNamespace();
        mayReview = new ClusterRoleBindingBuilder()
                .withNewMetadata()
                .withName(home)
                .endMetadata()
                .withNewRoleRef("rbac.authorization.k8s.io", "ClusterRole", "system:auth-delegator")
                .addNewSubject("", "ServiceAccount", "default", home)
                .build();
        cluster.client().resource(mayReview).create();
        String shared = Installation.shared().name();
        guarded = Installation.named("ibm")
                .replicas(0)
                .replicas(Service.GATEWAY, 1)
                .setting("stoker.installation", shared)
                .setting("stoker.topic-prefix", shared + ".")
                .setting("stoker.auth.enabled", "true")
                .setting("stoker.auth.cache-time", "200ms")
                .setting("stoker.gateway.request-memory", "256K")
                .kubeconfigs(gateway -> Rights.kubeconfig(
                        Rights.token(home, "default"),
                        cluster.client().getMasterUrl().toString()))
                .launch();
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {watsonx, analyticsEngine, guarded}) {
            if (started != null) {
                started.close();
            }
        }
    }

    static Stream<Named<IbmSdk>> sdks() {
        return Stream.of(Named.of("ibm-watsonxdata", watsonx), Named.of("iaesdk", analyticsEngine));
    }

    /** With all that watsonx.data's model requires. */
    private static Map<String, Object> job(Map<String, String> conf) {
        return Map.of("application", "/jobs/report.py", "arguments", List.of(), "conf", conf, "env", Map.of());
    }

    private static Session zen(Session session, String pair) {
        return session.header(
                "Authorization", "ZenApiKey " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
    }

    private static JsonNode awaitWord(Session session, String id, String state) {
        return Waits.await(id + " " + state)
                .until(
                        () -> session.get(id).expect(200).model(),
                        details -> details.get("state").asText().equals(state));
    }

    private Session open(IbmSdk sdk) {
        return sdk.at(api.url(), namespace);
    }

    private Session withAccessControl(IbmSdk sdk, String instance) {
        URI gateway = guarded.awaitReady().api().url();
        return sdk.at(gateway, instance);
    }

    /** The token of an account that may do all in this test's namespace, once the gateway agrees. */
    private String member() {
        cluster.client()
                .resource(new RoleBindingBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName("member")
                        .endMetadata()
                        .withNewRoleRef("rbac.authorization.k8s.io", "ClusterRole", "cluster-admin")
                        .addNewSubject("", "ServiceAccount", "spark", namespace)
                        .build())
                .create();
        String token = Rights.token(namespace, "spark");
        Session session = withAccessControl(watsonx, namespace).bearer(token);
        Waits.await("the binding").until(() -> session.list().code() == 200);
        return token;
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("sdks")
    @Execution(ExecutionMode.CONCURRENT)
    void oneApplicationFinishesOneFailsWithItsCauseAndOneIsStopped(IbmSdk sdk) {
        Session session = open(sdk);
        String finishing = session.typed().submit(job(Map.of("spark_hive_metastore_truststore_password", "hunter22")));
        String failing = session.gzip().submit(JOB);
        String stopped = session.submit(Map.of("application", "/jobs/report.py", "spark_version", "4.0.1"));
        Stream.of(finishing, failing, stopped).forEach(id -> awaitWord(session, id, "running"));

        node.exit(awaitDriver(finishing, 1), 0);
        Pod driver = awaitDriver(failing, 1);
        node.log(
                driver,
                "Traceback (most recent call last):\n  File \"/jobs/report.py\", line 4, in <module>\nKeyError: 'price'");
        node.exit(driver, 1);
        session.stop(stopped).expect(204);

        JsonNode finished = awaitWord(session, finishing, "finished");
        assertThat(finished.fieldNames())
                .toIterable()
                .contains("spark_application_id", "submission_time", "start_time", "end_time");
        assertThat(finished.at("/application_details/application").asText()).isEqualTo("/jobs/report.py");
        assertThat(session.get(finishing).result().toString())
                .contains("truststore_password")
                .doesNotContain("hunter22", "Warning");
        JsonNode cause = awaitWord(session, failing, "failed").at("/state_details/0");
        assertThat(cause.get("type").asText()).isEqualTo("user_error");
        assertThat(cause.get("message").asText()).contains("KeyError: 'price'", "report.py:4");
        assertThat(awaitWord(session, stopped, "stopped").findValuesAsText("spark_version"))
                .containsExactly("4.0.1");
        session.stop(stopped).expect(204);
        assertThat(session.list().expect(200).model().findValuesAsText("id"))
                .containsExactly(stopped, failing, finishing);
    }

    @Scenario
    void analyticsEnginesPagerFollowsEveryFilter() {
        Session session = open(analyticsEngine);
        String finished = session.submit(job(Map.of(SCRIPT, "exit:0")));
        Instant ended = awaitState(finished, State.SUCCEEDED).finishedAt();
        String older = session.submit(JOB);
        String newer = session.submit(JOB);
        Stream.of(older, newer).forEach(id -> awaitState(id, State.RUNNING));
        Instant submitted = awaitState(newer, State.RUNNING).submittedAt();

        assertThat(paged(session, "state", List.of("running", "finished"))).containsExactly(newer, older, finished);
        assertThat(paged(session, "state", List.of("running", "auto_terminated")))
                .containsExactly(newer, older);
        assertThat(paged(session, "submission_time_interval", "BEGINNING," + submitted))
                .containsExactly(older, finished);
        assertThat(paged(session, "end_time_interval", ended + ",CURRENT")).containsExactly(finished);
        assertThat(paged(session, "start_time_interval", "BEGINNING,2020-01-01T00:00:00+02:00"))
                .isEmpty();
        JsonNode page = session.call("list_applications", Map.of("limit", 2))
                .expect(200)
                .model();
        assertThat(page.get("limit").asInt()).isEqualTo(2);
        assertThat(api.get(page.at("/next/href").asText()).json().findValuesAsText("id"))
                .containsExactly(finished);
        assertThat(session.call("get_application_state", Map.of("application_id", finished))
                        .model()
                        .fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("id", "state", "start_time", "end_time", "finish_time");
        assertThat(session.call("list_applications", Map.of("start", "2")).error(400))
                .startsWith("start: expected");
    }

    private static List<String> paged(Session session, String filter, Object value) {
        Returned all = session.call("ApplicationsPager", Map.of("limit", 1, filter, value));
        assertThat(all.message()).isNull();
        return all.result().findValuesAsText("id");
    }

    @Scenario
    void whatWatsonxsSdkCanSendAndStokerIgnoresIsWarnedOf() {
        Returned created = open(watsonx)
                .call(
                        "create_spark_engine_application",
                        Map.of(
                                "application_details",
                                JOB,
                                "job_endpoint",
                                "a",
                                "service_instance_id",
                                "b",
                                "type",
                                "iae",
                                "auth_instance_id",
                                "c"))
                .expect(201);

        assertThat(created.result().get("warningDetails").findValuesAsText("field"))
                .containsExactlyInAnyOrder("job_endpoint", "service_instance_id", "type");
        assertThat(created.warning()).contains("AuthInstanceId: has no effect");
    }

    @Scenario
    void aRouteThatStokerLacksSaysSo() {
        assertThat(List.of(
                        open(watsonx).call("delete_spark_engine", Map.of()),
                        open(analyticsEngine).call("get_instance", Map.of()),
                        open(analyticsEngine).call("start_spark_history_server", Map.of())))
                .allSatisfy(returned -> assertThat(returned.error(404)).contains("no engines", "history server"));
        assertThat(open(analyticsEngine).call("create_application", Map.of()).error(400))
                .startsWith("application_details: is required");
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("sdks")
    @Execution(ExecutionMode.CONCURRENT)
    void aRefusalNamesTheFieldAndTheCure(IbmSdk sdk) {
        Session session = open(sdk);
        Map<String, Object> huge = job(Map.of("spark.padding", "x".repeat(600_000)));

        assertThat(session.create(job(Map.of("spark.driver.memory", "lots", "ae.spark.executor.count", "many")))
                        .error(400))
                .contains("conf[spark.driver.memory]: expected", "conf[ae.spark.executor.count]: expected");
        assertThat(session.get("absent").error(404)).contains("\"absent\"", "Use the id");
        assertThat(session.stop("absent").error(404)).contains("\"absent\"", "Use the id");
        assertThat(session.create(huge).error(413)).contains("512 KiB", "ConfigMap");
        assertThat(session.gzip().create(huge).error(413)).contains("512 KiB", "ConfigMap");
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("sdks")
    @Execution(ExecutionMode.CONCURRENT)
    void anIdempotencyKeyMakesARetrySafeUnlessItsIdIsTaken(IbmSdk sdk) {
        Session nightly = open(sdk).header("Idempotency-Key", "nightly");
        String taken = api.with("Idempotency-Key", "taken")
                .send(
                        "POST",
                        Api.APPLICATIONS + "?dryRun&namespace=" + namespace,
                        "{\"application_details\": {\"application\": \"/a.py\"}}")
                .expect(200)
                .json()
                .get("name")
                .asText();
        api.submit(kubeflow(taken).with("/spec/suspend", true));

        assertThat(nightly.submit(JOB)).isEqualTo(nightly.submit(JOB));
        assertThat(open(sdk).header("Idempotency-Key", "taken").create(JOB).error(409))
                .contains(taken, "another key");
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("sdks")
    void aKubernetesTokenCountsAsABearerTokenOrAZenApiKeyAndNothingElseDoes(IbmSdk sdk) {
        String token = member();
        Session session = withAccessControl(sdk, namespace);

        String id = zen(session, "admin:" + token + "\n").submit(JOB);

        session.bearer(token).stop(id).expect(204);
        assertThat(api.events(namespace, id).get(0).user()).isEqualTo("system:serviceaccount:" + namespace + ":spark");
        assertThat(session.list().error(401)).contains("Authorization", "Kubernetes token");
        assertThat(session.bearer("from-iam").list().error(401)).contains("IBM's own tokens");
        assertThat(zen(session, "admin:from-ibm").list().error(401))
                .contains("does not accept")
                .doesNotContain("from-ibm");
        assertThat(zen(session, token).list().error(401))
                .contains("no colon", "USER:TOKEN")
                .doesNotContain(token);
        assertThat(zen(session, "admin:" + Rights.token(namespace, "default"))
                        .get(id)
                        .error(403))
                .contains(":default\" may not get", "RoleBinding");
        assertThat(withAccessControl(sdk, UUID.randomUUID().toString())
                        .bearer(token)
                        .list()
                        .error(403))
                .contains("instance id is the name of a namespace");
    }

    @Test
    void aGatewayThatIsFullOrGetsNoVerdictSaysToTryAgain() {
        String token = member();
        List<Session> sessions = sdks().map(
                        sdk -> withAccessControl(sdk.getPayload(), namespace).bearer(token))
                .toList();
        for (Session session : sessions) {
            assertThat(session.gzip()
                            .create(job(Map.of("spark.padding", "x".repeat(400_000))))
                            .error(429))
                    .contains("nothing was done", "Try again");
        }

        cluster.client().resource(mayReview).delete();
        try {
            for (Session session : sessions) {
                Returned refused = Waits.await("no verdict").until(session::list, list -> list.code() != 200);
                assertThat(refused.error(503)).contains("Kubernetes did not say", "Try again");
            }
        } finally {
            cluster.client().resource(mayReview).create();
        }
    }
}
