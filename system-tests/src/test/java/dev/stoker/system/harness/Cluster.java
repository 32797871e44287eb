package dev.stoker.system.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stoker.events.PodMarks;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.kubernetes.EmbeddedKubernetes;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceQuota;
import io.fabric8.kubernetes.api.model.ResourceQuotaBuilder;
import io.fabric8.kubernetes.api.model.ServiceAccountBuilder;
import io.fabric8.kubernetes.api.model.scheduling.v1.PriorityClassBuilder;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.dsl.NonDeletingOperation;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The Kubernetes under test: the one that {@code -Dstoker.kubeconfig} names, else the sandbox's embedded API. */
public final class Cluster {
    private static final String GIVEN = System.getProperty("stoker.kubeconfig", "");
    private static final AtomicInteger NAMESPACES = new AtomicInteger();

    /** Keeps this run's names apart from those of earlier runs on the same cluster. */
    public static final String RUN = UUID.randomUUID().toString().substring(0, 4);

    private static Cluster shared;

    private final Path kubeconfig;
    private final KubernetesClient client;
    private ScriptedNode node;

    private Cluster(Path kubeconfig) {
        this.kubeconfig = kubeconfig;
        this.client = connect(kubeconfig);
    }

    public static synchronized Cluster shared() {
        if (shared == null) {
            shared = new Cluster(
                    isReal()
                            ? Path.of(GIVEN).toAbsolutePath()
                            : EmbeddedKubernetes.start(
                                            Scratch.folder("kubernetes"),
                                            0,
                                            Artifacts.locate().crds())
                                    .kubeconfig());
        }
        return shared;
    }

    public static boolean isReal() {
        return !GIVEN.isEmpty();
    }

    /** Skips a test that needs validation, RBAC, quota or a scheduler. */
    public static void assumeReal() {
        assumeTrue(isReal(), "needs a real control plane, which system-tests/run starts");
    }

    /** Whether its release is 1.{@code minor} or later. */
    public boolean isAtLeast(int minor) {
        // Vendors append to the number, as in "34+".
        return Integer.parseInt(client.getKubernetesVersion().getMinor().replaceAll("[^0-9]", "")) >= minor;
    }

    /** Skips a test of a feature that this release lacks. */
    public void assumeAtLeast(int minor, String feature) {
        assumeTrue(isAtLeast(minor), "needs Kubernetes 1." + minor + " or later for " + feature);
    }

    public static KubernetesClient connect(Path kubeconfig) {
        return new KubernetesClientBuilder()
                .withConfig(Config.fromKubeconfig(kubeconfig.toFile()))
                .build();
    }

    /** The administrator's. */
    public Path kubeconfig() {
        return kubeconfig;
    }

    /** The administrator's. */
    public KubernetesClient client() {
        return client;
    }

    /** The node on which pods land unless they select another. */
    public synchronized ScriptedNode node() {
        if (node == null) {
            node = ScriptedNode.general(client);
        }
        return node;
    }

    /** A namespace that no other test uses, with the service accounts {@code default} and {@code spark}. */
    public String newNamespace() {
        String name = namespace(NAMESPACES.incrementAndGet());
        addNamespace(name);
        addServiceAccount(name, "default");
        addServiceAccount(name, "spark");
        return name;
    }

    /** The name that {@link #newNamespace} gives at its nth call. */
    static String namespace(int n) {
        return "test-" + RUN + "-" + n;
    }

    void addNamespace(String name) {
        client.resource(new NamespaceBuilder()
                        .withNewMetadata()
                        .withName(name)
                        .endMetadata()
                        .build())
                .createOr(unused -> null);
    }

    public void addServiceAccount(String namespace, String name) {
        client.resource(new ServiceAccountBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName(name)
                        .endMetadata()
                        .build())
                .createOr(unused -> null);
    }

    public void addPriorityClass(String name, int value) {
        client.resource(new PriorityClassBuilder()
                        .withNewMetadata()
                        .withName(name)
                        .endMetadata()
                        .withValue(value)
                        .build())
                .createOr(NonDeletingOperation::update);
    }

    /** A quota that allows no pod, once it counts. Deleting it lets pods in again. */
    public ResourceQuota forbidPods(String namespace, String name) {
        ResourceQuota quota = client.resource(new ResourceQuotaBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName(name)
                        .endMetadata()
                        .withNewSpec()
                        .addToHard("pods", new Quantity("0"))
                        .endSpec()
                        .build())
                .create();
        Waits.await("the quota to count")
                .until(() -> client.resource(quota).get().getStatus().getUsed().containsKey("pods"));
        return quota;
    }

    /** Absent where there is no such pod. */
    public Optional<Pod> pod(String namespace, String name) {
        return Optional.ofNullable(
                client.pods().inNamespace(namespace).withName(name).get());
    }

    /** The driver pod of an application's attempt, once it exists. */
    public Pod awaitDriver(String namespace, String application, int attempt) {
        return Waits.await("driver " + attempt + " of " + namespace + "/" + application)
                .until(
                        () -> client.pods()
                                .inNamespace(namespace)
                                .withLabels(Map.of(
                                        PodMarks.APPLICATION,
                                        application,
                                        PodMarks.ATTEMPT,
                                        Integer.toString(attempt),
                                        PodMarks.ROLE,
                                        "driver"))
                                .list()
                                .getItems(),
                        pods -> !pods.isEmpty())
                .get(0);
    }

    /** A namespace's pods, Services, ConfigMaps and Secrets as {@code Kind/name}, less those that Kubernetes adds. */
    public List<String> objects(String namespace) {
        return objects(client, namespace);
    }

    /** The same for a cluster other than the shared one. */
    public static List<String> objects(KubernetesClient client, String namespace) {
        return Stream.<List<? extends HasMetadata>>of(
                        client.pods().inNamespace(namespace).list().getItems(),
                        client.services().inNamespace(namespace).list().getItems(),
                        client.configMaps().inNamespace(namespace).list().getItems(),
                        client.secrets().inNamespace(namespace).list().getItems())
                .flatMap(List::stream)
                .map(object -> object.getKind() + "/" + object.getMetadata().getName())
                .filter(name -> !name.equals("ConfigMap/kube-root-ca.crt"))
                .toList();
    }
}
