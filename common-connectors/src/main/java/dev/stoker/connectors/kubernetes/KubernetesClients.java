package dev.stoker.connectors.kubernetes;

import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.jboss.logging.Logger;

/** Quarkus' Kubernetes client, with the two response headers that fabric8 passes over when it does not retry itself. */
@Singleton
public class KubernetesClients {
    private static final Logger LOG = Logger.getLogger(KubernetesClients.class);

    public static KubernetesClientBuilder builder() {
        return new KubernetesClientBuilder().withHttpClientBuilderConsumer(http -> http.addOrReplaceInterceptor(
                        "retry-after", new RetryAfterInterceptor(System::nanoTime))
                .addOrReplaceInterceptor("warnings", new ApiWarnings(LOG::warn)));
    }

    @Produces
    @Singleton
    KubernetesClient client(KubernetesSerialization serialization, Config config) {
        return builder()
                .withKubernetesSerialization(serialization)
                .withConfig(config)
                .build();
    }

    void close(@Disposes KubernetesClient client) {
        client.close();
    }
}
