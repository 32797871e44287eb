package dev.stoker.system.driver;

import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.http.HttpClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An admission webhook on loopback that never answers, so that creating a pod hangs in one namespace. */
final class HangingWebhook implements AutoCloseable {
    private static final String CONFIGURATION = """
            apiVersion: admissionregistration.k8s.io/v1
            kind: ValidatingWebhookConfiguration
            metadata: {name: %1$s}
            webhooks:
            - name: hangs.test.stoker.dev
              clientConfig: {url: "https://127.0.0.1:%2$d/"}
              namespaceSelector: {matchLabels: {test.stoker.dev/hangs: %1$s}}
              rules: [{apiGroups: [""], apiVersions: [v1], operations: [CREATE], resources: [pods]}]
              admissionReviewVersions: [v1]
              sideEffects: None
              timeoutSeconds: 30
            """;
    private static final String PROBE = """
            {"metadata": {"name": "probe"}, "spec": {"containers": [{"name": "probe", "image": "probe"}]}}""";

    private final ServerSocket server = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
    private final List<Socket> held = new CopyOnWriteArrayList<>();
    private final KubernetesClient client;
    private final HasMetadata configuration;

    /** Returns once the API server uses it. */
    HangingWebhook(KubernetesClient client, String namespace) throws IOException {
        this.client = client;
        new Thread(this::hold, "hanging-webhook").start();
        client.namespaces().withName(namespace).edit(own -> new NamespaceBuilder(own)
                .editMetadata()
                .addToLabels("test.stoker.dev/hangs", namespace)
                .endMetadata()
                .build());
        configuration = client.resource(CONFIGURATION.formatted(namespace, server.getLocalPort()))
                .create();
        HttpClient http = client.getHttpClient();
        Waits.await("the webhook's first call").until(() -> {
            var unused = http.sendAsync(
                    http.newHttpRequestBuilder()
                            .uri(client.getMasterUrl() + "api/v1/namespaces/" + namespace + "/pods?dryRun=All")
                            .post("application/json", PROBE)
                            .build(),
                    String.class);
            return !held.isEmpty();
        });
    }

    private void hold() {
        try {
            while (true) {
                held.add(server.accept());
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    @Override
    public void close() throws IOException {
        client.resource(configuration).delete();
        server.close();
        for (Socket socket : held) {
            socket.close();
        }
    }
}
