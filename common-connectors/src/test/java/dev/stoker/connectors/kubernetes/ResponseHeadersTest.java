package dev.stoker.connectors.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResponseHeadersTest {
    private final AtomicLong nanos = new AtomicLong();
    private final List<String> logged = new CopyOnWriteArrayList<>();
    private final ScriptedApi api = new ScriptedApi(
            new KubernetesClientBuilder().withHttpClientBuilderConsumer(http -> http.addOrReplaceInterceptor(
                            "retry-after", new RetryAfterInterceptor(nanos::get))
                    .addOrReplaceInterceptor("warnings", new ApiWarnings(logged::add))));
    private final KubernetesClient client = ApiCalls.withoutRetries(api.client, Duration.ofSeconds(30));

    @AfterEach
    void stop() {
        api.close();
    }

    @ParameterizedTest
    @CsvSource({"429, 3, 3", "503, 1, 1", "429, 86400, 60"})
    void aCallIsNotSentAgainBeforeRetryAfterWhileOtherPathsGoOn(int status, String header, int seconds) {
        refuseOnce(status, header);
        nanos.set(Duration.ofSeconds(seconds).toNanos() - 1);

        assertThat(ApiCalls.describe(catchThrowable(() -> list("red"))))
                .isEqualTo("HTTP " + status + ": " + RetryAfterInterceptor.MESSAGE);
        assertThat(api.paths).hasSize(1);
        list("blue");
        nanos.incrementAndGet();
        list("red");
        assertThat(api.paths).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource({"429, soon", "429, -1", "403, 5"})
    void anUnreadableOrMisplacedRetryAfterHoldsNothingBack(int status, String header) {
        refuseOnce(status, header);

        list("red");

        assertThat(api.paths).hasSize(2);
    }

    @Test
    void aLogThatIsHeldBackFailsItsFutureWithTheStatus() {
        api.status = 429;
        api.headers = Map.of("Retry-After", "5");
        PodContainer container = new PodContainer("red", "driver", "spark");

        for (int i = 0; i < 2; i++) {
            assertThat(PodLogStream.open(client, container, "")
                            .handle((log, failure) -> ApiCalls.statusOf(failure))
                            .join())
                    .isEqualTo(429);
        }
        assertThat(api.paths).hasSize(1);
    }

    @Test
    void eachWarningIsLoggedOnceButNotThatOfACreate() {
        api.headers = Map.of("Warning", "299 - \"the password is open-sesame\"");
        var unused = catchThrowable(() -> client.pods()
                .inNamespace("red")
                .resource(new PodBuilder()
                        .withNewMetadata()
                        .withName("a")
                        .endMetadata()
                        .build())
                .create());
        api.headers = Map.of("Warning", "299 - \"unknown field \\\"status.stoker\\\"\"");
        list("red");
        list("red");
        api.headers = Map.of("Warning", "299 - \"v1 is deprecated\"");
        list("red");

        Awaitility.await().untilAsserted(() -> assertThat(logged)
                .containsExactlyInAnyOrder(
                        "Kubernetes warns, on GET /api/v1/namespaces/red/pods: unknown field \"status.stoker\"",
                        "Kubernetes warns, on GET /api/v1/namespaces/red/pods: v1 is deprecated"));
    }

    private void refuseOnce(int status, String retryAfter) {
        api.status = status;
        api.headers = Map.of("Retry-After", retryAfter);
        assertThat(ApiCalls.statusOf(catchThrowable(() -> list("red")))).isEqualTo(status);
        api.status = 200;
    }

    private void list(String namespace) {
        client.pods().inNamespace(namespace).list();
    }
}
