package dev.stoker.sandbox.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.stoker.sandbox.Artifacts;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedKubernetesTest {
    @TempDir
    static Path folder;

    private static EmbeddedKubernetes api;
    private static KubernetesClient client;

    @BeforeAll
    static void start() {
        api = EmbeddedKubernetes.start(folder, 0, Artifacts.locate().crds());
        client = connect(api.kubeconfig());
    }

    @AfterAll
    static void stop() {
        client.close();
        api.close();
    }

    @Test
    void nothingIsServedWithoutTheToken() throws IOException {
        String wrong = Files.readString(api.kubeconfig()).replaceFirst("token: .*", "token: wrong");
        try (KubernetesClient stranger = connect(Files.writeString(folder.resolve("wrong"), wrong))) {
            assertThatThrownBy(() -> stranger.pods().list())
                    .isInstanceOfSatisfying(KubernetesClientException.class, e -> assertThat(e.getCode())
                            .isEqualTo(401));
        }
        assertThat(Files.getPosixFilePermissions(api.kubeconfig()))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void serverSideApplyCreatesAndThenUpdates() {
        client.resource(configMap("applied", "1")).forceConflicts().serverSideApply();
        ConfigMap second =
                client.resource(configMap("applied", "2")).forceConflicts().serverSideApply();
        assertThat(second.getData()).containsEntry("value", "2");
    }

    @Test
    void deletingAStatusIsRefusedAndLeavesItsObject() {
        client.resource("apiVersion: v1\nkind: Service\nmetadata: {name: kept}").create();

        assertThatThrownBy(() -> client.raw("/api/v1/namespaces/default/services/kept/status", "DELETE", null))
                .isInstanceOfSatisfying(KubernetesClientException.class, e -> assertThat(e.getCode())
                        .isEqualTo(405));
        assertThat(client.services().withName("kept").get()).isNotNull();
    }

    @Test
    void aSecretsStringDataIsEncoded() {
        SecretBuilder secret = new SecretBuilder()
                .withNewMetadata()
                .withName("s")
                .endMetadata()
                .withStringData(Map.of("k", "v"));
        assertThat(client.resource(secret.build()).create().getData()).isEqualTo(Map.of("k", "dg=="));
    }

    @Test
    void anInformerStaysTrueAcrossARestartOfTheServer() {
        client.resource(configMap("first", "1")).create();
        try (SharedIndexInformer<ConfigMap> informer =
                client.configMaps().withLabelIn("name", "first", "second").inform()) {
            String large = "x".repeat(300_000);
            client.configMaps()
                    .withName("first")
                    .edit(old -> old.edit().addToData("value", large).build());
            await().until(() ->
                    informer.getStore().list().get(0).getData().get("value").equals(large));

            int port = api.port();
            api.close();
            api = EmbeddedKubernetes.start(folder, port, Artifacts.locate().crds());
            client.resource(configMap("second", "1")).create();
            client.configMaps().withLabel("name", "first").delete();

            await().atMost(Duration.ofSeconds(30))
                    .untilAsserted(
                            () -> assertThat(informer.getStore().listKeys()).containsExactly("default/second"));
        }
    }

    private static ConfigMap configMap(String name, String value) {
        return new ConfigMapBuilder()
                .withNewMetadata()
                .withName(name)
                .addToLabels("name", name)
                .endMetadata()
                .addToData("value", value)
                .build();
    }

    private static KubernetesClient connect(Path kubeconfig) {
        return new KubernetesClientBuilder()
                .withConfig(Config.fromKubeconfig(kubeconfig.toFile()))
                .build();
    }
}
