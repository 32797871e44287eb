package dev.stoker.system.driver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.State;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;

/** What the API server says in the headers {@code Warning} and {@code Retry-After}. */
class ApiServerRepliesIT extends SystemTest {
    @BeforeAll
    static void needsAdmissionAndFlowControl() {
        Cluster.assumeReal();
    }

    @Scenario
    void aWarningOfAdmissionIsAnEventOfTheApplication() {
        new Kubectl().run("label", "namespace", namespace, "pod-security.kubernetes.io/warn=restricted");
        AtomicInteger tries = new AtomicInteger();

        // Admission learns of the label a moment later, so an early driver may get no warning.
        Waits.await("the warning").untilAsserted(() -> {
            String name = "lax-" + tries.incrementAndGet();
            api.submit(kubeflow(name));
            api.await(
                    namespace,
                    name,
                    status -> status.state() == State.RUNNING && status.driver().sparkApplicationId() != null);
            assertThat(api.events(namespace, name))
                    .filteredOn(event -> event.reason().equals("KubernetesWarning"))
                    .extracting(ApplicationEvent::message)
                    .singleElement()
                    .asString()
                    .startsWith("would violate PodSecurity \"restricted:latest\"");
        });
    }

    @Scenario
    void aThrottledSubmitterSaysWhyItWaitsAndAsksNoSoonerThanItIsTold() throws IOException {
        cluster.assumeAtLeast(29, "a priority level without seats");
        Kubectl kubectl = new Kubectl();
        String noSeats = """
                apiVersion: flowcontrol.apiserver.k8s.io/v1
                kind: PriorityLevelConfiguration
                metadata: {name: NAME}
                spec:
                  type: Limited
                  limited: {nominalConcurrencyShares: 0, borrowingLimitPercent: 0, limitResponse: {type: Reject}}
                ---
                apiVersion: flowcontrol.apiserver.k8s.io/v1
                kind: FlowSchema
                metadata: {name: NAME}
                spec:
                  priorityLevelConfiguration: {name: NAME}
                  matchingPrecedence: 100
                  rules:
                    - subjects: [{kind: Group, group: {name: "system:serviceaccounts"}}]
                      resourceRules: [{verbs: [create], apiGroups: [""], resources: [pods], namespaces: [NAME]}]
                """.replace("NAME", namespace);
        kubectl.run(Map.of(), noSeats, "apply", "-f", "-");
        kubectl.run("wait", "flowschema/" + namespace, "--for=condition=Dangling=False");
        List<String> names = List.of("one", "other");

        // Even such a level serves one call at a time, so one of the two must hang.
        try (HangingWebhook unused = new HangingWebhook(cluster.client(), namespace)) {
            long began = System.nanoTime();
            names.forEach(name -> api.submit(kubeflow(name)));

            Waits.await("three rejections").until(() -> rejections() >= 3);
            assertThat(Duration.ofNanos(System.nanoTime() - began))
                    .as("twice the least Retry-After")
                    .isGreaterThan(Duration.ofSeconds(2));
            Waits.await("the reason").untilAsserted(() -> assertThat(names)
                    .flatMap(name -> api.events(namespace, name))
                    .anyMatch(event -> event.message().endsWith("the API server is busy, and asks to wait")));
        } finally {
            kubectl.run(Map.of(), noSeats, "delete", "-f", "-");
        }

        names.forEach(
                name -> assertThat(awaitState(name, State.RUNNING).attempt()).isOne());
    }

    private long rejections() {
        return cluster.client()
                .raw("/metrics")
                .lines()
                .filter(line -> line.startsWith(
                        "apiserver_flowcontrol_rejected_requests_total{flow_schema=\"" + namespace + "\""))
                .mapToLong(line -> Long.parseLong(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }
}
