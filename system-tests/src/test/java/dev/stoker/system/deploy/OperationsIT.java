package dev.stoker.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.OnlyOnControlPlane;
import dev.stoker.system.harness.Receiver;
import dev.stoker.system.harness.Relay;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Waits;
import dev.stoker.system.kubectl.Definitions;
import dev.stoker.system.kubectl.Group;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The life of one installation as a platform team sets it up: two listed namespaces and rights in those alone, Kafka
 * behind TLS and SASL, JSON logs, and Apache's API group left to its operator. The tests are its stages, in order.
 */
@OnlyOnControlPlane
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OperationsIT {
    private static final String TEXT = "text/plain";
    private static final String OPEN_METRICS = "application/openmetrics-text";
    private static final Pattern METRIC = Pattern.compile("\\b(stoker|spark_application|spark_executor)_[a-z_]+");

    private final Cluster cluster = Cluster.shared();
    private final List<String> listed = List.of(cluster.newNamespace(), cluster.newNamespace());
    private final SecuredKafka kafka = SecuredKafka.create();
    private final int relayPort = Ports.free();
    private Installation stoker;
    private Relay relay;

    @BeforeAll
    void startWithoutKafkaOrKubernetes() {
        cluster.node();
        String server = "https://127.0.0.1:" + relayPort;
        Rights rights = Rights.in("two", listed);
        Installation.Builder plan = Receiver.shared()
                .subscribe(Installation.named("operations"))
                .broker(kafka.broker())
                .setting("stoker.resources.kubeflow", "true")
                .kubeconfigs(
                        service -> Rights.kubeconfig(service == Service.GC ? "none" : rights.token(service), server))
                .adjust((service, process) -> {
                    kafka.clientEnvironment().forEach(process::environment);
                    process.environment("QUARKUS_LOG_CONSOLE_JSON_ENABLED", "true");
                });
        rights.settings().forEach(plan::setting);
        stoker = plan.launch();
    }

    @AfterAll
    void stop() throws IOException {
        try {
            stoker.close();
        } finally {
            kafka.broker().close();
            if (relay != null) {
                relay.close();
            }
        }
    }

    @Test
    @Order(1)
    void withKafkaAndKubernetesDownEachServiceLivesWaitsAndSaysSo() {
        for (ServiceProcess process : stoker.processes()) {
            Api probe = new Api(process.url());
            Waits.await(process.name() + " to say what it waits for")
                    .atMost(Waits.START_LIMIT)
                    .ignoreException(UncheckedIOException.class)
                    .untilAsserted(() -> {
                        assertThat(probe.get("/q/health/ready").expect(503).body())
                                .contains("Waiting for Kafka at");
                        assertThat(read(process.log())).contains("Waiting for Kafka at");
                    });
            probe.get("/q/health/live").expect(200);
            assertThat(probe.get("/q/metrics").body()).contains("stoker_kafka_connected 0");
        }
        Api.Reply refusal = stoker.api().get(Api.path(listed.get(0), "any")).expect(503);
        assertThat(refusal.header("Retry-After")).isNotNull();
    }

    @Test
    @Order(2)
    void withKafkaAloneOnlyGcIsReady() {
        kafka.broker().start();
        stoker.process(Service.GC).awaitReady(Waits.START_LIMIT);

        for (Service service : List.of(Service.GATEWAY, Service.SUBMITTER, Service.WATCHER)) {
            Api probe = new Api(stoker.process(service).url());
            Waits.await(service + " to wait for Kubernetes alone").untilAsserted(() -> {
                JsonNode checks =
                        probe.get("/q/health/ready").expect(503).json().get("checks");
                assertThat(checks)
                        .filteredOn(check -> check.get("status").asText().equals("DOWN"))
                        .map(check -> check.get("name").asText())
                        .contains("kubernetes")
                        .doesNotContain("kafka");
            });
        }
    }

    @Test
    @Order(3)
    void onceBothAreThereApplicationsRunInTheListedNamespacesOnly() throws IOException {
        Definitions.installOwn();
        relay = new Relay(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), relayPort),
                URI.create(cluster.client().getMasterUrl().toString()));
        Api api = stoker.awaitReady().api();
        String outside = cluster.newNamespace();

        Group.APACHE.create(ours(Manifest.apache(listed.get(1), "operators")));
        Group.KUBEFLOW.create(ours(Manifest.kubeflow(outside, "outside")));
        Group.KUBEFLOW.create(ours(Manifest.kubeflow(listed.get(1), "object")).script("exit:0"));
        api.submit(Manifest.kubeflow(listed.get(0), "retried")
                .script("exit:1,exit:0")
                .retries(1));

        api.awaitState(listed.get(0), "retried", State.SUCCEEDED);
        Group.KUBEFLOW.awaitState(listed.get(1), "object", "COMPLETED");
        assertThat(api.get(Api.path(listed.get(0), "retried") + "/logs")
                        .expect(200)
                        .body())
                .contains("Exit code 0");
        assertThat(api.post(Manifest.kubeflow(outside, "refused"))
                        .expect(400, 403)
                        .body())
                .contains(outside);
        assertThat(api.get(Api.APPLICATIONS).json().get("items"))
                .map(item -> item.get("name").asText())
                .containsExactlyInAnyOrder("retried", "object");
    }

    @ParameterizedTest
    @ValueSource(strings = {TEXT, OPEN_METRICS})
    @Order(4)
    void everyMetricInTheAlertRulesTheDashboardAndTheManualIsServed(String format) {
        String served = stoker.processes().stream()
                .map(process -> scrape(process, format))
                .collect(Collectors.joining());
        Path root = Artifacts.locate().root();

        for (String file :
                List.of("deploy/monitoring/alerts.yaml", "deploy/monitoring/dashboard.json", "docs/metrics.md")) {
            assertThat(METRIC.matcher(read(root.resolve(file)))
                            .results()
                            .map(MatchResult::group)
                            .distinct())
                    .as(file)
                    .isNotEmpty()
                    // The manual names a histogram or a summary without the suffixes of its series.
                    .filteredOn(
                            metric -> !Pattern.compile("\n" + metric + (file.endsWith(".md") ? "(_sum)?" : "") + "[{ ]")
                                    .matcher(served)
                                    .find())
                    .isEmpty();
        }
        assertThat(served).doesNotContain("/retried", "\"retried", listed.get(0));
    }

    @ParameterizedTest
    @ValueSource(strings = {TEXT, OPEN_METRICS})
    @Order(5)
    void gcHasCountedWhatRanUnderItsOwnNamesAndKubeflows(String format) {
        Waits.await("gc to count its last commit")
                .untilAsserted(() -> assertThat(scrape(stoker.process(Service.GC), format)
                                .replace(",}", "}")
                                .lines())
                        .contains(
                                "stoker_applications_finished_total{reason=\"Completed\",state=\"SUCCEEDED\"} 2.0",
                                "stoker_attempts_finished_total{reason=\"DriverError\"} 1.0",
                                "spark_application_count{app_type=\"Unknown\"} 2.0",
                                "spark_application_submit_count{app_type=\"Unknown\"} 3.0",
                                "spark_application_success_count{app_type=\"Unknown\"} 2.0",
                                "spark_application_failure_count{app_type=\"Unknown\"} 0.0",
                                "spark_application_running_count{app_type=\"Unknown\"} 0.0"));
    }

    @Test
    @Order(6)
    void onSigtermEachServiceEndsByItselfAndItsLogIsJsonWithoutSecrets() throws IOException {
        stoker.processes().forEach(ServiceProcess::terminate);

        Set<String> applications = new HashSet<>();
        for (ServiceProcess process : stoker.processes()) {
            assertThat(process.onExit()).succeedsWithin(Waits.LIMIT);
            String log = read(process.log());
            assertThat(log).contains("stoker-" + process.name() + " stopped").doesNotContain(SecuredKafka.PASSWORD);
            for (String line : log.lines().toList()) {
                applications.add(RecordJson.mapper()
                        .readTree(line)
                        .at("/mdc/application")
                        .asText());
            }
        }
        assertThat(applications).contains(listed.get(0) + "/retried");
    }

    /** Keeps the shared installation off the object. */
    private Manifest ours(Manifest manifest) {
        return manifest.annotation("stoker.dev/installation", stoker.name());
    }

    private static String scrape(ServiceProcess process, String format) {
        // Quarkus serves OpenMetrics to a client that takes anything, and refuses one that asks for that alone.
        String accept = format.equals(TEXT) ? TEXT : "*/*";
        Api.Reply reply =
                new Api(process.url()).with("Accept", accept).get("/q/metrics").expect(200);
        assertThat(reply.header("Content-Type")).startsWith(format);
        return reply.body();
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
