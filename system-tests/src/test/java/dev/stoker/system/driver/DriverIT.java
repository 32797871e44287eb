package dev.stoker.system.driver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import dev.stoker.system.manifests.Volcano;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.ResourceDefinitionContext;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What the API server gets for a manifest, and what happens when it will not take it. */
class DriverIT extends SystemTest {
    private final KubernetesClient client = cluster.client();

    @Scenario
    void anyValidNameGetsADriverOfItsOwn() {
        List<String> names = List.of("7up", "v1.2.job", "v1-2-job", "n".repeat(63), "n".repeat(62) + "m");

        names.forEach(name -> api.submit(kubeflow(name).script("run")));

        names.forEach(name ->
                assertThat(awaitState(name, State.RUNNING).driver().podName()).isEqualTo(name + "-driver"));
        // Only the last three could be kubeflow's, and so get its UI Service.
        Waits.await("the UI Services").until(() -> cluster.objects(namespace).size() == 3 * names.size() + 3);
    }

    @Scenario
    void argumentsAreLeftToTheKubeletsExpansion() {
        api.submit(kubeflow("args").with("/spec/arguments", List.of("two words", "", "$(SPARK_USER)", "${HOME}")));

        assertThat(sparkContainer(awaitDriver("args", 1)).getArgs())
                .endsWith("two words", "", "$(SPARK_USER)", "${HOME}");
    }

    @Scenario
    void secretSettingsAreInASecretAndNowhereElse() {
        api.submit(kubeflow("keys")
                .script("run")
                .conf("spark.hadoop.fs.s3a.secret.key", "hush-one")
                .conf("spark.kubernetes.driverEnv.DB_PASSWORD", "hush-two"));
        awaitCreated("keys");

        Pod driver = awaitDriver("keys", 1);
        Secret secret = client.secrets()
                .inNamespace(namespace)
                .withLabel("stoker.dev/application", "keys")
                .list()
                .getItems()
                .get(0);
        assertThat(new String(
                        Base64.getDecoder().decode(secret.getData().get("spark.properties")), StandardCharsets.UTF_8))
                .contains("spark.hadoop.fs.s3a.secret.key=hush-one");
        assertThat(List.of(
                                driver,
                                client.configMaps().inNamespace(namespace).list(),
                                api.get(Api.path(namespace, "keys")).body(),
                                api.events(namespace, "keys"))
                        .toString())
                .doesNotContain("hush-");
        assertOwnedBy(driver, secret);
    }

    @Scenario
    void servicesIngressesAndTheBudgetBelongToTheDriverAndGoWithIt() {
        api.submit(kubeflow("web")
                .script("run")
                .with("/spec/driverPodDisruptionBudget", true)
                .with("/spec/sparkUIOptions/servicePort", 80)
                .with(
                        "/spec/driverIngressOptions",
                        List.of(Map.of(
                                "servicePort",
                                15002,
                                "servicePortName",
                                "connect",
                                "ingressURLFormat",
                                "{{$appName}}.apps.test/connect"))));

        ApplicationStatus status = awaitCreated("web");

        Pod driver = awaitDriver("web", 1);
        assertThat(status.driver().uiUrl()).endsWith("/web-ui-svc." + namespace + ".svc:80");
        assertThat(client.services().inNamespace(namespace).list().getItems())
                .hasSize(3)
                .allSatisfy(service -> {
                    assertOwnedBy(driver, service);
                    assertThat(driver.getMetadata().getLabels())
                            .containsAllEntriesOf(service.getSpec().getSelector());
                });
        assertThat(ingresses()).singleElement().satisfies(ingress -> {
            assertOwnedBy(driver, ingress);
            assertThat(ingress.getSpec().getRules().get(0).getHost()).isEqualTo("web.apps.test");
        });
        String version = client.hasApiGroup("policy", true)
                ? client.getApiGroup("policy").getPreferredVersion().getVersion()
                : "v1";
        assertThat(objects("policy", version, "PodDisruptionBudget"))
                .singleElement()
                .satisfies(budget -> assertOwnedBy(driver, budget));

        api.delete(namespace, "web").expect(200, 202);
        Waits.await("clean-up")
                .until(() -> cluster.objects(namespace).isEmpty() && ingresses().isEmpty());
    }

    @Scenario
    void theUiGetsKubeflowsServiceOnceTheDriverOfEachAttemptRuns() {
        api.submit(kubeflow("ui").script("manual").retries(1));
        awaitCreated("ui");
        assertThat(client.services()
                        .inNamespace(namespace)
                        .withName("ui-ui-svc")
                        .get())
                .isNull();

        for (int attempt : List.of(1, 2)) {
            api.await(namespace, "ui", status -> status.attempt() == attempt && isCreated(status));
            Pod driver = awaitDriver("ui", attempt);
            node.start(driver);

            api.await(namespace, "ui", status -> status.driver().ui().service().equals("ui-ui-svc"));
            Service service = client.services()
                    .inNamespace(namespace)
                    .withName("ui-ui-svc")
                    .require();
            assertOwnedBy(driver, service);
            assertThat(service.getSpec().getPorts().get(0).getPort()).isEqualTo(4040);
            assertThat(driver.getMetadata().getLabels())
                    .containsAllEntriesOf(service.getSpec().getSelector());
            node.exit(driver, 1);
        }
    }

    @Scenario
    void executorsThatHaveEndedStayWhenALiveOneIsRemoved() {
        api.submit(kubeflow("kept").script("run"));
        awaitState("kept", State.RUNNING);
        Pod driver = awaitDriver("kept", 1);
        String ended = standIns.executor(driver, 1, "exit:1").getMetadata().getName();
        String live = standIns.executor(driver, 2, "run").getMetadata().getName();
        api.await(
                namespace,
                "kept",
                status -> status.executors().failed() == 1 && status.executors().running() == 1);

        node.exit(driver, 0);

        Waits.await("the live executor to go")
                .until(() -> cluster.pod(namespace, live).isEmpty());
        assertThat(cluster.pod(namespace, ended).orElseThrow().isMarkedForDeletion())
                .isFalse();
    }

    @Scenario
    void eachAttemptGetsTheManifestsConfigMapAnew() {
        api.submit(apache("again")
                .script("exit:1:200,run")
                .with("/spec/configMapSpecs", List.of(Map.of("name", "fixed", "data", Map.of("a", "b"))))
                .with(
                        "/spec/applicationTolerations/restartConfig",
                        Map.of("restartPolicy", "OnFailure", "restartBackoffMillis", 0)));

        api.await(namespace, "again", status -> status.attempt() == 2 && isCreated(status));

        assertOwnedBy(
                awaitDriver("again", 2),
                client.configMaps().inNamespace(namespace).withName("fixed").get());
    }

    @Scenario
    void volcanoGetsAPodGroupAndYunikornItsTaskGroups() {
        Volcano.install(client);

        api.submit(kubeflow("gang")
                .script("run")
                .with("/spec/batchScheduler", "volcano")
                .with("/spec/batchSchedulerOptions/queue", "night"));
        api.submit(kubeflow("tasks").script("run").with("/spec/batchScheduler", "yunikorn"));
        awaitCreated("gang");

        Pod driver = awaitDriver("gang", 1);
        GenericKubernetesResource group = podGroups().get(0);
        assertOwnedBy(driver, group);
        assertThat(group.<String>get("spec", "queue")).isEqualTo("night");
        assertThat(group.<String>get("spec", "minResources", "memory")).isEqualTo("1792Mi");
        assertThat(driver.getSpec().getSchedulerName()).isEqualTo("volcano");
        assertThat(driver.getMetadata().getAnnotations())
                .containsEntry(
                        "scheduling.k8s.io/group-name", group.getMetadata().getName());
        assertThat(awaitDriver("tasks", 1).getMetadata().getAnnotations().get("yunikorn.apache.org/task-groups"))
                .contains("spark-driver", "spark-executor");
    }

    @Scenario
    void aSchedulerThatIsNotInstalledFailsTheSubmissionAndLeavesNothing() {
        Cluster.assumeReal();

        api.submit(kubeflow("lonely").with("/spec/batchScheduler", "kube-scheduler"));

        ApplicationStatus failed = awaitState("lonely", State.FAILED);
        assertThat(failed.reason()).isEqualTo(Reason.SUBMISSION_FAILED);
        assertThat(failed.message()).contains("PodGroup", "CustomResourceDefinition");
        awaitNothingLeft();
    }

    @Scenario
    void aPodThatIsNotOursHoldsTheNameAndIsLeftAlone() {
        HasMetadata foreign = client.resource("""
                        apiVersion: v1
                        kind: Pod
                        metadata: {name: taken-driver, namespace: %s}
                        spec: {schedulerName: none, containers: [{name: theirs, image: theirs}]}
                        """.formatted(namespace)).create();
        api.submit(kubeflow("taken"));
        awaitMessage("taken", "not this Stoker's");

        api.delete(namespace, "taken").expect(200, 202);
        api.awaitGone(namespace, "taken");

        HasMetadata still = cluster.pod(namespace, "taken-driver").orElseThrow();
        assertThat(still.getMetadata().getUid()).isEqualTo(foreign.getMetadata().getUid());
        assertThat(still.isMarkedForDeletion()).isFalse();
    }

    @Scenario
    void aFullQuotaIsWaitedOutWhetherOfPodsOrOfServices() {
        Cluster.assumeReal();
        quota(0, 0);
        api.submit(kubeflow("patient").script("run"));
        awaitMessage("patient", "requested: pods=1");

        quota(1, 0);
        awaitMessage("patient", "requested: services=1");

        quota(1, 1);
        assertThat(awaitCreated("patient").attempt()).isEqualTo(1);
    }

    @Scenario
    void aNamespaceThatHangsSaysSoAndHoldsUpNoOther() throws IOException {
        Cluster.assumeReal();
        List<String> names = IntStream.range(0, 20).mapToObj(i -> "held-" + i).toList();
        String other = cluster.newNamespace();

        try (HangingWebhook unused = new HangingWebhook(client, namespace)) {
            names.forEach(name -> api.submit(kubeflow(name).script("manual")));
            // The API server gives up on the webhook's handshake after 10 s, and the message then has its words.
            names.forEach(name -> api.await(
                    namespace,
                    name,
                    status -> status.message().contains("slow to answer")
                            || status.message().contains("failed calling webhook")));
            assertThat(names).flatMap(name -> api.events(namespace, name)).anyMatch(event -> event.message()
                    .contains("slow to answer"));
            api.submit(Manifest.kubeflow(other, "free").script("exit:0"));

            api.awaitState(other, "free", State.SUCCEEDED);
            api.delete(other, "free");
            assertThat(cluster.objects(namespace)).isEmpty();
        }

        names.forEach(name -> assertThat(awaitCreated(name).attempt()).isEqualTo(1));
    }

    private void quota(int pods, int services) {
        HasMetadata quota = client.resource("""
                        apiVersion: v1
                        kind: ResourceQuota
                        metadata: {name: small, namespace: %s}
                        spec: {hard: {pods: "%d", services: "%d"}}
                        """.formatted(namespace, pods, services))
                .forceConflicts()
                .serverSideApply();
        Waits.await("the quota's status")
                .until(() -> client.resourceQuotas()
                                .inNamespace(namespace)
                                .withName(quota.getMetadata().getName())
                                .get()
                                .getStatus()
                                .getUsed()
                                .size()
                        == 2);
    }

    private ApplicationStatus awaitCreated(String name) {
        return api.await(namespace, name, DriverIT::isCreated);
    }

    private List<Ingress> ingresses() {
        return client.network().v1().ingresses().inNamespace(namespace).list().getItems();
    }

    private List<GenericKubernetesResource> podGroups() {
        return objects("scheduling.volcano.sh", "v1beta1", "PodGroup");
    }

    private List<GenericKubernetesResource> objects(String group, String version, String kind) {
        return client.genericKubernetesResources(new ResourceDefinitionContext.Builder()
                        .withGroup(group)
                        .withVersion(version)
                        .withKind(kind)
                        .withNamespaced(true)
                        .build())
                .inNamespace(namespace)
                .list()
                .getItems();
    }

    /** Whether the submitter has made the pod and all that it owns. */
    static boolean isCreated(ApplicationStatus status) {
        return status.driver() != null
                && status.driver().sparkApplicationId() != null
                && !status.driver().gone();
    }

    private static Container sparkContainer(Pod pod) {
        return pod.getSpec().getContainers().get(pod.getSpec().getContainers().size() - 1);
    }

    private static void assertOwnedBy(Pod driver, HasMetadata object) {
        assertThat(object.hasOwnerReferenceFor(driver))
                .as("%s is owned by the driver", object.getMetadata().getName())
                .isTrue();
    }
}
