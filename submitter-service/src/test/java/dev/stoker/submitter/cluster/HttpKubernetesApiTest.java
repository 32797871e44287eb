package dev.stoker.submitter.cluster;

import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.http.RecordedRequest;
import java.net.InetAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HttpKubernetesApiTest {
    private static final String POD = "/api/v1/namespaces/team/pods/pi";

    private final KubernetesMockServer server = new KubernetesMockServer(false);
    private KubernetesClient client;
    private KubernetesApi cluster;

    @BeforeEach
    void start() {
        server.init(InetAddress.getLoopbackAddress(), 0);
        client = server.createClient();
        cluster = new HttpKubernetesApi(client, Duration.ofSeconds(30));
    }

    @AfterEach
    void stop() {
        client.close();
        server.destroy();
    }

    @Test
    void aFailedCreateIsSentOnceAndComesBackInTheServersWords() {
        server.expect()
                .post()
                .withPath("/apis/networking.k8s.io/v1/namespaces/team/ingresses?fieldManager=stoker")
                .andReturn(500, "{\"message\":\"etcd is slow\"}")
                .always();

        ApiReply reply =
                cluster.create(yaml("{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {namespace: team}}"));

        assertThat(reply).isEqualTo(ApiReply.of(500, "etcd is slow"));
        assertThat(server.getRequestCount()).isEqualTo(1);
    }

    @Test
    void aDeleteNamesTheUidAndCascadesInTheBackground() throws InterruptedException {
        cluster.delete(ObjectRef.pod("team", "pi"), "u-1", true);

        RecordedRequest request = server.getLastRequest();
        assertThat(request.getMethod() + " " + request.getPath()).isEqualTo("DELETE " + POD);
        assertThat(yaml(request.getUtf8Body())).isEqualTo(yaml("""
                apiVersion: v1
                kind: DeleteOptions
                propagationPolicy: Background
                preconditions: {uid: u-1}
                gracePeriodSeconds: 0
                """));
    }

    @Test
    void aReplyThatIsCutShortOrLateIsNoVerdict() {
        server.expect().get().withPath(POD).andReturn(200, "{\"metadata\":").once();
        server.expect()
                .get()
                .delay(2, TimeUnit.SECONDS)
                .withPath(POD)
                .andReturn(200, "{}")
                .once();

        assertThat(cluster.get(ObjectRef.pod("team", "pi")).isVerdict()).isFalse();
        assertThat(new HttpKubernetesApi(client, Duration.ofMillis(100))
                        .get(ObjectRef.pod("team", "pi"))
                        .isVerdict())
                .isFalse();
    }
}
