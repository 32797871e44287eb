package dev.stoker.system.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.Preemption;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.spec.Secrets;
import dev.stoker.system.backup.Commands;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Receiver;
import dev.stoker.system.harness.StandIns;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * Stoker on a broker with Kafka's own authorizer. Each service logs in by OAuth as a principal of its own, and has the
 * rights that docs/security.md gives it and no others. The tests are the stages of one installation, in order.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SecuredKafkaIT {
    private static final String PREFIX = "secured.";
    private static final String RESTORED = "restored.";
    private static final String KEY = "-----BEGIN KEY-----\nhush-first-line\nhush-second-line\n-----END KEY-----\n";
    private static final String DEFAULT_SECRET = "hush-from-the-defaults";

    private final AuthorizingKafka kafka = new AuthorizingKafka();
    private Cluster cluster;
    private String namespace;
    private Installation stoker;

    @BeforeAll
    void start() throws Exception {
        Cluster.assumeReal();
        cluster = Cluster.shared();
        cluster.node();
        namespace = cluster.newNamespace();
        kafka.start();
        grant();
        stoker = Receiver.shared()
                .subscribe(Installation.named("secured"))
                .broker(kafka.broker())
                .setting("kafka.bootstrap.servers", kafka.internal())
                .setting("stoker.topic-prefix", PREFIX)
                .setting("stoker.submitter.spark-defaults.\"spark.hadoop.fs.s3a.secret.key\"", DEFAULT_SECRET)
                .setting("stoker.gc.default-tll", "1h")
                .adjust((service, process) -> {
                    kafka.logIn(process, service.id(), OAuthIssuer.SECRET);
                    process.environment("STOKER_TOPIC_PREFX", "other.");
                    process.environment("STOKER_WATCHER_EVENT_WAIT", "1s");
                })
                .start();
    }

    @AfterAll
    void stop() {
        try (kafka) {
            if (stoker != null) {
                stoker.close();
            }
        }
    }

    @Test
    @Order(1)
    void aFailureAndAPreemptionTakeTheirWholeWayAndShowNoSecret() {
        Api api = stoker.api();
        api.submit(Manifest.kubeflow(namespace, "leaky")
                .conf("spark.my.private.key", KEY)
                .annotation("stoker.dev/notify", "ops")
                .script("run"));
        api.awaitState(namespace, "leaky", State.RUNNING);
        Pod driver = cluster.awaitDriver(namespace, "leaky", 1);
        Pod executor = new StandIns(cluster.client()).executor(driver, 1, "run");
        api.await(namespace, "leaky", status -> status.executors().running() == 1);

        cluster.node()
                .report(
                        executor,
                        pod -> PodStatuses.condition(
                                pod, "DisruptionTarget", "True", "TerminationByKubelet", "Saw " + DEFAULT_SECRET));
        cluster.client().resource(executor).delete();
        Preemption preemption = stoker.records().await(Topic.PREEMPTIONS, Preemption.class, any -> true);
        cluster.node().log(driver, KEY.replace("\n", "\nINFO ") + DEFAULT_SECRET);
        String log = api.get(Api.path(namespace, "leaky") + "/logs").expect(200).body();
        String cut = KEY.substring(KEY.indexOf("sh-first")) + "Denied: " + DEFAULT_SECRET;
        cluster.node()
                .report(driver, pod -> PodStatuses.terminated(pod, PodStatuses.sparkContainer(pod), 1, "Error", cut));
        ApplicationStatus failed = api.awaitState(namespace, "leaky", State.FAILED);

        assertThat(preemption.message()).isEqualTo("Saw " + Secrets.REDACTED);
        assertThat(log).contains("INFO " + Secrets.REDACTED).doesNotContain("hush");
        assertThat(failed.attempts().get(0).logTail()).isEqualTo(Secrets.REDACTED + "\nDenied: " + Secrets.REDACTED);
        for (Topic topic : List.of(Topic.DRIVER_STATUS, Topic.PREEMPTIONS, Topic.STATUS, Topic.EVENTS, Topic.SPECS)) {
            assertThat(stoker.records().all(topic))
                    .as(topic.name())
                    .filteredOn(record -> record.value() != null)
                    .map(record -> new String(record.value(), UTF_8))
                    .isNotEmpty()
                    .noneMatch(json -> json.contains("hush") || json.contains("-line"));
        }
        api.delete(namespace, "leaky").expect(200, 202);
        api.awaitGone(namespace, "leaky");
        assertThat(api.get(Api.path(namespace, "leaky") + "/logs").expect(200).body())
                .isEqualTo(log);
        assertThat(Receiver.shared().awaitDelivery("ops", failed.uid()).body()).doesNotContain("hush");
    }

    @Test
    @Order(2)
    void aSystemThatSubmitsIsAnsweredAndHeldToTheExposurePolicy() throws Exception {
        Manifest exposed =
                Manifest.kubeflow(namespace, "exposed").with("/spec/sparkUIOptions/serviceType", "LoadBalancer");
        try (var producer =
                new KafkaProducer<>(kafka.client("submits"), new StringSerializer(), new StringSerializer())) {
            // All partitions but one are the wrong one, so gc has to rekey.
            for (PartitionInfo partition : producer.partitionsFor(PREFIX + "submit")) {
                String manifest =
                        Manifest.kubeflow(namespace, "direct").script("exit:0").toString();
                producer.send(new ProducerRecord<>(partition.topic(), partition.partition(), null, manifest))
                        .get();
            }
            producer.send(new ProducerRecord<>(PREFIX + "submit", exposed.toString()))
                    .get();
        }

        stoker.api().awaitState(namespace, "direct", State.SUCCEEDED);
        awaitAs("submits", Topic.EVENTS, "stoker.exposure.service-types");
        awaitAs("reads", Topic.STATUS, "SUCCEEDED");
        awaitAs("reads", Topic.PREEMPTIONS, "executor");
        assertThat(stoker.api().status(namespace, "exposed")).isEmpty();
        assertThat(stoker.api().post(exposed).expect(400).body()).contains("spec.sparkUIOptions.serviceType");
    }

    @Test
    @Order(3)
    void aScheduleAndAQueueReachTheGatewayAndADashboard() {
        Api api = stoker.api();
        Map.of(
                        Topic.SCHEDULES, Manifest.kubeflow(namespace, "shown").scheduled("0 0 1 1 *"),
                        Topic.QUEUES, Manifest.queue(namespace, "shown", Map.of()))
                .forEach((topic, manifest) -> {
                    String route = topic.named("/api/v1/");
                    api.send("POST", route, manifest).expect(201);
                    Waits.await(route)
                            .until(() -> api.get(route).expect(200).body().contains("shown"));
                    awaitAs("reads", topic, "shown");
                });
    }

    @Test
    @Order(4)
    void eachServiceCanWriteADeadLetterAndNoneHasBeenDeniedAnything() throws IOException {
        for (Topic topic : List.of(Topic.SUBMIT, Topic.DRIVERS, Topic.LAUNCHES)) {
            stoker.records().publish(topic, namespace + "/garbage", "{".getBytes(UTF_8));
        }

        for (Service service : Service.values()) {
            stoker.records().await(Topic.DEAD_LETTERS, DeadLetter.class, letter -> letter.service()
                    .contains(service.id()));
        }
        assertThat(kafka.denials()).isEmpty();
    }

    @Test
    @Order(5)
    void eachServiceHasReportedTheMisspeltSettingsAndNoOthers() throws IOException {
        for (ServiceProcess process : stoker.processes()) {
            assertThat(Files.readAllLines(process.log()))
                    .filteredOn(line -> line.contains("is unknown and has no effect"))
                    .satisfiesExactlyInAnyOrder(
                            line -> assertThat(line).contains("STOKER_TOPIC_PREFX", "STOKER_TOPIC_PREFIX"),
                            line -> assertThat(line).contains("stoker.gc.default-tll", "stoker.gc.default-ttl"));
        }
    }

    @Test
    @Order(6)
    void aDashboardCannotReadTheTopicsThatHoldSecrets() {
        for (Topic topic : List.of(Topic.SUBMIT, Topic.REKEYED, Topic.DRIVERS, Topic.LAUNCHES)) {
            assertThatThrownBy(() -> awaitAs("reads", topic, "")).isInstanceOf(TopicAuthorizationException.class);
        }
        Waits.await("the broker to log denials").until(() -> !kafka.denials().isEmpty());
    }

    @Test
    @Order(7)
    void servicesWithTheFirstReleasesRightsSayWhatTheyLackAndGoOn() throws Exception {
        ServiceProcess old = stoker.process(Service.WATCHER);
        old.terminate();
        ServiceProcess watcher = stoker.replace(
                old,
                Artifacts.locate(),
                Map.of("kafka.sasl.oauthbearer.client.credentials.client.id", "earlier-watcher"));
        ServiceProcess gateway = stoker.addReplica(
                Service.GATEWAY, Map.of("kafka.sasl.oauthbearer.client.credentials.client.id", "earlier-gateway"));
        gateway.awaitReady(Waits.START_LIMIT);

        assertThat(new Api(gateway.url())
                        .get(Api.path(namespace, "direct") + "/logs")
                        .expect(200)
                        .body())
                .contains("Exit code 0");
        assertThat(Files.readString(gateway.log())).contains("may not read " + PREFIX + "launches");

        for (String name : List.of("unkept", "unkept-too")) {
            stoker.api()
                    .submit(Manifest.kubeflow(namespace, name).script("exit:1").with("/spec/timeToLiveSeconds", 1));
            stoker.api().awaitGone(namespace, name);
        }
        Waits.await("the watcher's warning").untilAsserted(() -> assertThat(Files.readString(watcher.log()))
                .contains("could not be kept", PREFIX + "logs"));
        assertThat(Files.readString(gateway.log())).contains("may not read " + PREFIX + "logs");
        stoker.close();
    }

    @Test
    @Order(8)
    void aWrongClientSecretIsNamedInReadiness() {
        try (Installation refused = Installation.named("refused")
                .broker(kafka.broker())
                .adjust((service, process) -> kafka.logIn(process, service.id(), "wrong"))
                .launch()) {
            for (ServiceProcess process : refused.processes()) {
                Api probe = new Api(process.url());
                Waits.await(process.name() + " to name the cause")
                        .ignoreException(UncheckedIOException.class)
                        .untilAsserted(() -> assertThat(
                                        probe.get("/q/health/ready").expect(503).body())
                                .contains("invalid_client"));
            }
        }
    }

    /** With made-up static credentials, and with every other source of credentials or of the region shut off. */
    @Test
    @Order(9)
    void allFourServicesLogInByMsksIam() {
        Map<String, String> environment = AuthorizingKafka.iamEnvironment();
        kafka.iam().start();
        try (Installation msk = Installation.named("msk")
                .broker(kafka.broker())
                .adjust((service, process) -> {
                    environment.forEach(process::environment);
                    process.kafka(kafka.iam().address()).environment("AWS_ACCESS_KEY_ID", service.id());
                })
                .start()) {
            msk.api().submit(Manifest.kubeflow(namespace, "on-msk").script("exit:0"));
            msk.api().awaitState(namespace, "on-msk", State.SUCCEEDED);
        }

        assertThat(kafka.iam().logins())
                .allSatisfy(login ->
                        assertThat(login.path("x-amz-signature").asText()).hasSize(64))
                .map(login -> login.path("x-amz-credential").asText().replaceFirst("/\\d{8}/", " "))
                .hasSameElementsAs(Stream.of(Service.values())
                        .map(service -> service.id() + " eu-west-1/kafka-cluster/aws4_request")
                        .toList());
    }

    /** Each with the rights that docs/backup.md gives it. */
    @Test
    @Order(10)
    void backupAndRestoreLogInLikeTheServices(@TempDir Path folder) throws Exception {
        Commands commands = new Commands(kafka.broker().bootstrapServers());
        Path file = folder.resolve("saved");
        String backup = commandConfig(folder, kafka.issuer().login("backup", OAuthIssuer.SECRET));
        String restore = commandConfig(folder, kafka.issuer().login("restore", OAuthIssuer.SECRET));

        assertThat(commands.backup(file, PREFIX, backup).output()).contains("1 SUCCEEDED");
        assertThat(commands.restore(file, RESTORED, backup).err()).contains("does not allow this");
        commands.restore(file, RESTORED, restore).output();
        assertThat(commands.restore(
                                file,
                                RESTORED,
                                commandConfig(folder, kafka.issuer().login("restore", "wrong")))
                        .err())
                .contains("invalid_client");

        Map<String, String> environment = AuthorizingKafka.iamEnvironment();
        Map<String, String> byIam = new HashMap<>();
        environment.keySet().stream()
                .filter(name -> name.startsWith("KAFKA_"))
                .forEach(name -> byIam.put(
                        name.substring("KAFKA_".length())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '.'),
                        environment.get(name)));
        ProcessBuilder onMsk = new Commands(kafka.iam().address())
                .command("backup", file, RESTORED, "--force", commandConfig(folder, byIam));
        onMsk.environment().putAll(environment);
        onMsk.environment().put("AWS_ACCESS_KEY_ID", "backup");
        assertThat(Programs.run(onMsk, "").output()).contains("1 SUCCEEDED");
    }

    private static String commandConfig(Path folder, Map<String, String> settings) throws IOException {
        List<String> lines = settings.entrySet().stream().map(Object::toString).toList();
        return "--command-config=" + Files.write(Files.createTempFile(folder, "kafka", ".properties"), lines);
    }

    private void grant() throws Exception {
        Set<AclBinding> acls = new HashSet<>();
        for (Service service : Service.values()) {
            acls.addAll(AclTable.of(service.id(), service.id(), PREFIX));
        }
        for (var user : Map.of("submits", "a system that submits", "reads", "a dashboard or an alert")
                .entrySet()) {
            acls.addAll(AclTable.of(user.getValue(), user.getKey(), PREFIX));
            acls.add(AclTable.allow(
                    user.getKey(),
                    AclOperation.READ,
                    new ResourcePattern(ResourceType.GROUP, user.getKey(), PatternType.PREFIXED)));
        }
        AclTable.of("watcher", "earlier-watcher", PREFIX).stream()
                .filter(acl -> !acl.pattern().name().endsWith("logs"))
                .forEach(acls::add);
        AclTable.of("gateway", "earlier-gateway", PREFIX).stream()
                .filter(acl -> !acl.pattern().name().matches(".*(launches|logs)"))
                .forEach(acls::add);
        acls.addAll(AclTable.ofCommand("backup", PREFIX));
        acls.addAll(AclTable.ofCommand("restore", RESTORED));
        kafka.grant(acls);
    }

    private void awaitAs(String user, Topic topic, String words) {
        Map<String, Object> settings = kafka.client(user);
        settings.putAll(
                Map.of("group.id", user + topic, "auto.offset.reset", "earliest", "isolation.level", "read_committed"));
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
            consumer.subscribe(List.of(topic.named(PREFIX)));
            Waits.await(words + " on " + topic).until(() -> StreamSupport.stream(
                            consumer.poll(Duration.ofMillis(100)).spliterator(), false)
                    .anyMatch(record -> String.valueOf(record.value()).contains(words)));
        }
    }
}
