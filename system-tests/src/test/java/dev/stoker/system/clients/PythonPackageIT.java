package dev.stoker.system.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.PythonClient;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.rbac.RoleBindingBuilder;
import io.fabric8.kubernetes.api.model.rbac.RoleBuilder;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Runs the tests of {@code clients/python} against a gateway that checks tokens and rights. */
class PythonPackageIT extends SystemTest {
    private static final String USER = "python";
    private static final String FAILING_LOG = "working\n".repeat(300) + """
            Traceback (most recent call last):
              File "/opt/stoker/upload/job.py", line 11, in <module>
                raise ValueError(f"order {order} has no price")
            ValueError: order 7 has no price""";

    @BeforeAll
    static void needsRealTokens() {
        Cluster.assumeReal();
    }

    @Test
    void thePackagePassesItsTests() {
        ProcessBuilder pytest = PythonClient.AIRFLOW
                .command("python", "-m", "pytest", "-p", "no:cacheprovider", "--tb=short", "--durations=5")
                .directory(Artifacts.locate().root().resolve("clients/python").toFile());
        try (ServiceProcess gateway = stoker.addReplica(Service.GATEWAY, Map.of("stoker.auth.enabled", "true"))) {
            String token = tokenOfAUser();
            gateway.awaitReady(Waits.START_LIMIT);
            pytest.environment()
                    .putAll(Map.of(
                            "STOKER_SERVER",
                            gateway.url().toString(),
                            "STOKER_NAMESPACE",
                            namespace,
                            "STOKER_TOKEN",
                            token,
                            "AIRFLOW_HOME",
                            Scratch.folder("airflow-home").toString()));
            CompletableFuture<Pod> failing = cluster.client()
                    .pods()
                    .inNamespace(namespace)
                    .withLabel("test", "no-price")
                    .informOnCondition(
                            pods -> pods.stream().anyMatch(pod -> pod.getSpec().getNodeName() != null))
                    .thenApply(pods -> pods.get(0));
            var unused = failing.thenAcceptAsync(this::failWithATraceback);

            String report = Programs.run(pytest, "").output();

            System.out.println(report);
            assertThat(report).contains(" passed").doesNotContain(" skipped");
        }
    }

    private void failWithATraceback(Pod driver) {
        node.start(driver);
        node.log(driver, FAILING_LOG);
        node.exit(driver, 1);
    }

    private String tokenOfAUser() {
        cluster.addServiceAccount(namespace, USER);
        cluster.client()
                .resource(new RoleBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName(USER)
                        .endMetadata()
                        .addNewRule()
                        .withApiGroups("sparkoperator.k8s.io")
                        .withResources("sparkapplications", "scheduledsparkapplications")
                        .withVerbs("get", "list", "watch", "create", "update", "delete")
                        .endRule()
                        .addNewRule()
                        .withApiGroups("")
                        .withResources("pods/log")
                        .withVerbs("get")
                        .endRule()
                        .build())
                .create();
        cluster.client()
                .resource(new RoleBindingBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName(USER)
                        .endMetadata()
                        .withNewRoleRef("rbac.authorization.k8s.io", "Role", USER)
                        .addNewSubject("", "ServiceAccount", USER, namespace)
                        .build())
                .create();
        return Rights.token(namespace, USER);
    }
}
