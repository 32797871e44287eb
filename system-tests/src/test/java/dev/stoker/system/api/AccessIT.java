package dev.stoker.system.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Api.Reply;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.rbac.PolicyRule;
import io.fabric8.kubernetes.api.model.rbac.PolicyRuleBuilder;
import io.fabric8.kubernetes.api.model.rbac.RoleBindingBuilder;
import io.fabric8.kubernetes.api.model.rbac.RoleBuilder;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Access control by a real API server's tokens and RBAC, on every route that the gateway describes. */
class AccessIT extends SystemTest {

    private static final PolicyRule EVERYTHING = rule("sparkoperator.k8s.io", "sparkapplications", "*");
    private static final PolicyRule LOGS = rule("", "pods/log", "get");

    private static ServiceProcess process;
    private static Api guarded;

    private record Route(String method, String path) {}

    @BeforeAll
    static void start() {
        Cluster.assumeReal();
        process = Installation.shared()
                .addReplica(
                        Service.GATEWAY,
                        Map.of(
                                "stoker.auth.enabled",
                                "true",
                                "stoker.auth.cache-time",
                                "500ms",
                                "stoker.gateway.heartbeat",
                                "500ms"));
        process.awaitReady(Waits.START_LIMIT);
        guarded = new Api(process.url());
    }

    @AfterAll
    static void stop() {
        if (process != null) {
            process.close();
        }
    }

    private static PolicyRule rule(String group, String resource, String... verbs) {
        return new PolicyRuleBuilder()
                .withApiGroups(group)
                .withResources(resource)
                .withVerbs(verbs)
                .build();
    }

    /** A service account with these rights in its own namespace. */
    private Api user(String home, String name, PolicyRule... rules) {
        cluster.addServiceAccount(home, name);
        cluster.client()
                .resource(new RoleBuilder()
                        .withNewMetadata()
                        .withNamespace(home)
                        .withName(name)
                        .endMetadata()
                        .withRules(rules)
                        .build())
                .create();
        cluster.client()
                .resource(new RoleBindingBuilder()
                        .withNewMetadata()
                        .withNamespace(home)
                        .withName(name)
                        .endMetadata()
                        .withNewRoleRef("rbac.authorization.k8s.io", "Role", name)
                        .addNewSubject("", "ServiceAccount", name, home)
                        .build())
                .create();
        Api user = guarded.with("Authorization", "Bearer " + Rights.token(home, name));
        Waits.await("the binding")
                .until(() -> user.get(Api.APPLICATIONS + "?namespace=" + home).code() == 200);
        return user;
    }

    private List<Route> everyRoute() {
        List<Route> routes = new ArrayList<>();
        api.get("/q/openapi?format=json")
                .json()
                .get("paths")
                .properties()
                .forEach(path -> path.getValue().properties().stream()
                        .filter(operation -> operation.getValue().has("responses"))
                        .forEach(operation -> routes.add(new Route(
                                operation.getKey().toUpperCase(Locale.ROOT),
                                path.getKey()
                                                .replaceAll("\\{(namespace|engine)}", namespace)
                                                .replaceAll("\\{(name|id)}", "job")
                                                .replace("{version}", "v3")
                                        + "?application_id=job&namespace=" + namespace))));
        assertThat(routes).hasSizeGreaterThan(20);
        return routes;
    }

    /** A manifest names its namespace, so it must be of the route's kind before rights can be checked. */
    private Manifest manifestFor(Route route) {
        if (route.path().startsWith("/api/v1/queues")) {
            return Manifest.queue(namespace, "job", Map.of("maxApplications", 1));
        }
        return route.path().startsWith("/api/v1/schedules") ? kubeflow("job").scheduled("@yearly") : kubeflow("job");
    }

    private void everyRouteIs(int code, Api caller) {
        for (Route route : everyRoute()) {
            Reply reply =
                    caller.send(route.method(), route.path(), route.method().startsWith("P") ? manifestFor(route) : "");
            assertThat(reply.code()).as("%s: %s", route, reply.body()).isEqualTo(code);
        }
    }

    @Scenario
    void everyRouteIs401WithoutAGoodTokenAnd403AcrossNamespaces() {
        api.submit(kubeflow("job"));
        awaitState("job", State.RUNNING);

        everyRouteIs(401, guarded);
        everyRouteIs(401, guarded.with("Authorization", "Bearer not-a-token"));
        everyRouteIs(403, user(cluster.newNamespace(), "outsider", EVERYTHING, LOGS));

        assertThat(api.events(namespace, "job")).allMatch(event -> event.user() == null);
        assertThat(api.status(namespace, "job").orElseThrow().state()).isEqualTo(State.RUNNING);
    }

    @Scenario
    void aMemberWorksInTheirNamespaceSeesNoOtherAndIsOnRecord() {
        String other = cluster.newNamespace();
        Api member = user(namespace, "member", EVERYTHING, LOGS);
        try (Lines watch = new Lines(member, "/api/v1/watch")) {
            api.post(Manifest.kubeflow(other, "theirs").with("/spec/suspend", true))
                    .expect(201);
            member.post(kubeflow("job")).expect(201);

            assertThat(watch.next("data:")).contains("\"job\"");
        }
        member.awaitState(namespace, "job", State.RUNNING);
        assertThat(member.get(Api.APPLICATIONS).json().findValuesAsText("name")).containsExactly("job");
        assertThat(member.get(Api.path(namespace, "job") + "/logs").body()).contains("Started");
        member.act(namespace, "job", "stop").expect(200);

        assertThat(member.events(namespace, "job"))
                .filteredOn(event -> ("system:serviceaccount:" + namespace + ":member").equals(event.user()))
                .extracting(ApplicationEvent::reason)
                .contains("Submitted", "StopRequested");
        api.delete(other, "theirs").expect(200);
    }

    @Scenario
    void aViewerOfApachesGroupReadsButNeitherWritesNorSeesLogs() {
        api.submit(kubeflow("job"));
        Api viewer = user(namespace, "viewer", rule("spark.apache.org", "sparkapplications", "get", "list", "watch"));

        viewer.awaitState(namespace, "job", State.RUNNING);
        viewer.get(Api.path(namespace, "job") + "/logs").expect(403);
        viewer.act(namespace, "job", "stop").expect(403);
        viewer.delete(namespace, "job").expect(403);
        viewer.post(kubeflow("more")).expect(403);
    }

    @Scenario
    void anOpenLogIsCutOffWhenItsReaderLosesTheRight() {
        api.submit(kubeflow("job"));
        Api leaver = user(namespace, "leaver", EVERYTHING, LOGS);
        leaver.awaitState(namespace, "job", State.RUNNING);
        try (Lines log = new Lines(leaver, Api.path(namespace, "job") + "/logs?follow")) {
            log.next("Started");

            cluster.client()
                    .rbac()
                    .roleBindings()
                    .inNamespace(namespace)
                    .withName("leaver")
                    .delete();

            assertThatThrownBy(log::rest).isInstanceOf(UncheckedIOException.class);
        }
    }
}
