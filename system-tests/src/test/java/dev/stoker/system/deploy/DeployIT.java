package dev.stoker.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.PodSecurity;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.VolumeBuilder;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.authorization.v1.SubjectAccessReviewBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.NonDeletingOperation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Applies each overlay with kubectl, and asks the API server what came of it. No pod of it is run. */
class DeployIT {
    private static final String HOME = "stoker";

    private final KubernetesClient client = Cluster.shared().client();
    private List<HasMetadata> applied = List.of();

    @BeforeAll
    static void needsARealClusterWithoutStoker() {
        Cluster.assumeReal();
        assumeTrue(
                Cluster.shared()
                        .client()
                        .apps()
                        .deployments()
                        .inNamespace(HOME)
                        .list()
                        .getItems()
                        .isEmpty(),
                "would overwrite the Stoker that is installed here");
    }

    /** Namespaces stay because they go slowly, and roles because the services under test hold them. */
    @AfterEach
    void remove() {
        applied.stream()
                .filter(object ->
                        !(object instanceof Namespace) && !object.getKind().equals("ClusterRole"))
                .forEach(object -> client.resource(object).delete());
    }

    @Test
    void allNamespacesGivesEachServiceItsVerbsEverywhereAndHardenedPods() {
        apply("all-namespaces");

        awaitAllowed("stoker-submitter", "create", "pods", "anywhere");
        assertThat(may("stoker-watcher", "watch", "pods", "")).isTrue();
        assertThat(may("stoker-watcher", "delete", "pods", "anywhere")).isFalse();
        assertThat(may("stoker-gateway", "create", "pods", "anywhere")).isFalse();
        assertThat(may("stoker-gateway", "delete", "pods", "anywhere")).isFalse();
        assertThat(may("stoker-gateway", "get", "secrets", "anywhere")).isFalse();
        assertThat(may("stoker-submitter", "list", "secrets", "anywhere")).isFalse();
        assertThat(client.serviceAccounts()
                        .inNamespace("default")
                        .withName("spark")
                        .get())
                .isNotNull();
        assertThat(deployments()).hasSize(4).allSatisfy(this::assertHardened);
        assertThat(client.apps()
                        .deployments()
                        .inNamespace(HOME)
                        .withName("stoker-gc")
                        .get()
                        .getSpec()
                        .getTemplate()
                        .getSpec())
                .matches(pod -> !pod.getAutomountServiceAccountToken() && pod.getServiceAccountName() == null);
        assertThat(applied)
                .filteredOn(object -> object.getKind().equals("PodDisruptionBudget"))
                .hasSize(4);
    }

    @Test
    void namespacedGivesRightsInTheListedNamespacesOnly() {
        apply("namespaced");

        for (String namespace : settings().get("STOKER_NAMESPACES").split(",", -1)) {
            awaitAllowed("stoker-submitter", "create", "pods", namespace);
            awaitAllowed("stoker-watcher", "watch", "pods", namespace);
            awaitAllowed("stoker-gateway", "create", "events", namespace);
            assertThat(client.serviceAccounts()
                            .inNamespace(namespace)
                            .withName("spark")
                            .get())
                    .isNotNull();
        }
        assertThat(may("stoker-submitter", "create", "pods", "default")).isFalse();
        assertThat(may("stoker-submitter", "create", "pods", HOME)).isFalse();
        assertThat(may("stoker-watcher", "list", "pods", "")).isFalse();
    }

    @Test
    void trialBringsItsOwnKafkaWhosePodPassesRestricted() {
        apply("trial");

        assertThat(settings()).containsEntry("KAFKA_BOOTSTRAP_SERVERS", "kafka.stoker.svc:9092");
        assertThat(client.services().inNamespace(HOME).withName("kafka").get()).isNotNull();
        StatefulSet kafka =
                client.apps().statefulSets().inNamespace(HOME).withName("kafka").require();
        PodSpec broker = kafka.getSpec().getTemplate().getSpec();
        // A StatefulSet's controller adds a volume for each claim.
        kafka.getSpec().getVolumeClaimTemplates().stream()
                .map(claim -> claim.getMetadata().getName())
                .forEach(claim -> broker.getVolumes()
                        .add(new VolumeBuilder()
                                .withName(claim)
                                .withNewPersistentVolumeClaim(claim, false)
                                .build()));
        assertPassesRestricted(broker);
        assertThat(deployments())
                .extracting(each -> each.getSpec().getReplicas())
                .containsExactly(1, 1, 1, 1);
    }

    @Test
    void aTeamEditsSchedulesAndSeesQueuesThatOnlyTheirAdministratorChanges() {
        String namespace = Cluster.shared().newNamespace();
        Kubectl kubectl = new Kubectl("--namespace=" + namespace);
        Rights.load("base/user-roles.yaml")
                .forEach(role -> client.resource(role).createOr(NonDeletingOperation::update));
        for (String role : List.of("stoker-edit", "stoker-queue-admin")) {
            kubectl.run(
                    "create", "rolebinding", role, "--clusterrole=" + role, "--serviceaccount=" + HOME + ":" + role);
        }

        awaitAllowed("stoker-edit", "patch", "scheduledsparkapplications.sparkoperator.k8s.io", namespace);
        awaitAllowed("stoker-queue-admin", "patch", "sparkqueues.stoker.dev", namespace);
        assertThat(List.of("get", "list", "watch", "create", "update", "patch", "delete"))
                .filteredOn(verb -> may("stoker-edit", verb, "sparkqueues.stoker.dev", namespace))
                .containsExactly("get", "list", "watch");
    }

    private void apply(String overlay) {
        Kubectl kubectl = new Kubectl();
        String manifests = kubectl.run(
                "kustomize",
                Artifacts.locate().root().resolve("deploy/overlays/" + overlay).toString());
        applied = client.resourceList(manifests).items();
        // Another test may have made a class of this name, and a class's value cannot be changed.
        applied.stream()
                .filter(object -> object.getKind().equals("PriorityClass"))
                .forEach(object -> client.resource(object).delete());
        kubectl.apply(manifests);
    }

    private void assertHardened(Deployment deployment) {
        PodSpec pod = deployment.getSpec().getTemplate().getSpec();
        Container container = pod.getContainers().get(0);
        assertThat(deployment.getSpec().getReplicas()).isEqualTo(2);
        assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
        assertThat(container.getSecurityContext().getReadOnlyRootFilesystem()).isTrue();
        assertThat(container.getReadinessProbe().getHttpGet().getPath()).isEqualTo("/q/health/ready");
        assertThat(container.getLivenessProbe().getHttpGet().getPath()).isEqualTo("/q/health/live");
        assertThat(container.getResources().getLimits()).containsKey("memory");
        assertThat(container.getEnvFrom().get(0).getConfigMapRef().getName())
                .isEqualTo(settingsMap().getMetadata().getName());
        assertPassesRestricted(pod);
    }

    /** It waits, because admission learns of the pod's account and priority class a moment after they are applied. */
    private void assertPassesRestricted(PodSpec pod) {
        PodSecurity security = new PodSecurity(client, HOME);
        security.awaitRestricted();
        Waits.await("admission of the pod")
                .untilAsserted(() -> assertThat(security.refusal(pod)).isEmpty());
    }

    private List<Deployment> deployments() {
        return client.apps().deployments().inNamespace(HOME).list().getItems();
    }

    private Map<String, String> settings() {
        return settingsMap().getData();
    }

    private ConfigMap settingsMap() {
        return (ConfigMap) applied.stream()
                .filter(object -> object.getMetadata().getName().startsWith("stoker-settings-"))
                .findFirst()
                .orElseThrow();
    }

    private void awaitAllowed(String account, String verb, String resource, String namespace) {
        Waits.await(account + " to " + verb + " " + resource).until(() -> may(account, verb, resource, namespace));
    }

    /** The resource is named as by kubectl, with any group after a dot. */
    private boolean may(String account, String verb, String resource, String namespace) {
        String[] parts = resource.split("\\.", 2);
        return client.authorization()
                .v1()
                .subjectAccessReview()
                .create(new SubjectAccessReviewBuilder()
                        .withNewSpec()
                        .withUser("system:serviceaccount:" + HOME + ":" + account)
                        .withNewResourceAttributes()
                        .withVerb(verb)
                        .withResource(parts[0])
                        .withGroup(parts.length > 1 ? parts[1] : "")
                        .withNamespace(namespace)
                        .endResourceAttributes()
                        .endSpec()
                        .build())
                .getStatus()
                .getAllowed();
    }
}
