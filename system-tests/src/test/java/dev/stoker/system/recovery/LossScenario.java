package dev.stoker.system.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Launch;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.process.LogTail;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Waits;
import dev.stoker.system.kubectl.Definitions;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/**
 * One installation that suffers one loss after another, on a broker that creates missing topics by itself, as Kafka
 * does by default. Two drivers run throughout, one of them an object's, and each test ends by checking on them.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class LossScenario {
    static final String REBUILT = "Rebuilt the read model";
    static final List<String> LONG_RUNNING = List.of("by-http", "by-object");

    private final Map<String, String> podUids = new HashMap<>();
    private final Set<String> objectStates = ConcurrentHashMap.newKeySet();
    private final int port = Ports.free();
    private SharedIndexInformer<GenericKubernetesResource> objects;
    private int submitted;

    Cluster cluster;
    String namespace;
    Path kafkaFolder;
    KafkaBroker broker;
    Installation stoker;
    Api api;
    Damage damage;

    @BeforeAll
    void start() {
        Cluster.assumeReal();
        cluster = Cluster.shared();
        cluster.node();
        namespace = cluster.newNamespace();
        kafkaFolder = Scratch.folder("kafka");
        startBroker(kafkaFolder, true);
        stoker = Installation.named("loss")
                .broker(broker)
                .setting("stoker.partitions", "2")
                .setting("stoker.namespaces", namespace)
                .setting("stoker.resources.kubeflow", "true")
                .setting("stoker.gc.session-timeout", "4s")
                .setting("stoker.submitter.session-timeout", "4s")
                .launch();
        Definitions.installOwn();
        stoker.awaitReady();
        api = stoker.api();
        damage = new Damage(stoker);

        api.submit(manifest("by-http"));
        var resources = cluster.client()
                .genericKubernetesResources("sparkoperator.k8s.io/v1beta2", "SparkApplication")
                .inNamespace(namespace);
        objects = resources.inform(new ResourceEventHandler<>() {
            @Override
            public void onAdd(GenericKubernetesResource object) {
                objectStates.add(Objects.toString(object.<Object>get("status", "applicationState", "state"), ""));
            }

            @Override
            public void onUpdate(GenericKubernetesResource before, GenericKubernetesResource object) {
                onAdd(object);
            }

            @Override
            public void onDelete(GenericKubernetesResource object, boolean unseen) {
                objectStates.add("deleted");
            }
        });
        Manifest object = manifest("by-object").annotation("stoker.dev/installation", stoker.name());
        resources
                .resource(cluster.client()
                        .getKubernetesSerialization()
                        .convertValue(object.tree(), GenericKubernetesResource.class))
                .create();
        for (String name : LONG_RUNNING) {
            api.awaitState(namespace, name, State.RUNNING);
            podUids.put(name, driver(name).getMetadata().getUid());
        }
        Waits.await("the object's status").until(() -> objectStates.contains("RUNNING"));
    }

    @AfterEach
    void theDriversWereLeftAlone() {
        for (String name : LONG_RUNNING) {
            Pod pod = cluster.pod(namespace, name + "-driver").orElseThrow();
            assertThat(pod.getMetadata().getUid()).isEqualTo(podUids.get(name));
            assertThat(pod.getMetadata().getDeletionTimestamp()).isNull();
        }
        assertThat(objectStates).as("the states that the object has shown").isSubsetOf("", "SUBMITTED", "RUNNING");
        assertThat(stoker.newErrors()).as("errors in the services' logs").isEmpty();
    }

    @AfterAll
    void stop() {
        if (objects != null) {
            objects.close();
        }
        try {
            if (stoker != null) {
                stoker.close();
            }
        } finally {
            if (broker != null) {
                broker.kill();
                cluster.client().namespaces().withName(namespace).delete();
            }
        }
    }

    /** In the place of the one that runs. */
    void startBroker(Path folder, boolean createsTopics) {
        if (broker != null) {
            broker.kill();
        }
        broker = KafkaBroker.of(
                Artifacts.locate(),
                folder,
                port,
                folder.resolve("kafka.log"),
                Map.of("auto.create.topics.enable", Boolean.toString(createsTopics), "log.cleaner.backoff.ms", "500"));
        broker.start();
        broker.awaitReady(Waits.START_LIMIT);
    }

    Manifest manifest(String name) {
        return Manifest.kubeflow(namespace, name);
    }

    Pod driver(String name) {
        return cluster.awaitDriver(namespace, name, 1);
    }

    /** Does the harm, and waits until the gateway has read everything again. Meanwhile nothing may seem to be gone. */
    void recoverFrom(Runnable harm) {
        long rebuilds = logged(Service.GATEWAY, REBUILT);
        harm.run();
        Waits.await("the gateway's rebuild").until(() -> {
            api.get(Api.path(namespace, "by-http")).expect(200, 503);
            return logged(Service.GATEWAY, REBUILT) > rebuilds;
        });
        stoker.awaitReady();
    }

    /** The old applications are known, and a new one runs to its end, which takes every service. */
    void assertAllGoesOn() {
        for (String name : LONG_RUNNING) {
            assertThat(await(name, status -> true))
                    .extracting(ApplicationStatus::state, ApplicationStatus::attempt)
                    .containsExactly(State.RUNNING, 1);
        }
        String name = "new-" + submitted++;
        Waits.await("a submission")
                .until(() -> api.post(manifest(name).script("exit:0")).code() != 503);
        assertThat(await(name, status -> status.state() == State.SUCCEEDED).attempt())
                .isEqualTo(1);
        Waits.await("the launches")
                .untilAsserted(() -> assertThat(stoker.records().all(Topic.LAUNCHES, Launch.class))
                        .extracting(Launch::podUid)
                        .containsAll(podUids.values()));
    }

    /** Waits through 503, and fails at a 404. */
    ApplicationStatus await(String name, Predicate<ApplicationStatus> wanted) {
        return Waits.await(name)
                .until(
                        () -> api.get(Api.path(namespace, name)).expect(200, 503),
                        reply -> reply.code() == 200 && wanted.test(reply.as(ApplicationStatus.class)))
                .as(ApplicationStatus.class);
    }

    /** Returns the gateway's readiness, once every service that runs gives these words as its reason. */
    String awaitAllStopped(String... words) {
        for (ServiceProcess process : stoker.processes()) {
            if (process.isAlive()) {
                Waits.await(process.name() + "'s readiness")
                        .pollInterval(Duration.ofMillis(300))
                        .untilAsserted(() -> assertThat(readiness(process)).contains(words));
                assertThat(process.isReady()).isFalse();
            }
        }
        api.post(manifest("refused")).expect(503);
        return readiness(stoker.process(Service.GATEWAY));
    }

    static String readiness(ServiceProcess process) {
        return new Api(process.url()).get("/q/health/ready").body();
    }

    long logged(Service service, String words) {
        return stoker.processes(service).stream()
                .flatMap(process -> LogTail.read(process.log(), Long.MAX_VALUE, Integer.MAX_VALUE / 2)
                        .lines())
                .filter(line -> line.contains(words))
                .count();
    }
}
