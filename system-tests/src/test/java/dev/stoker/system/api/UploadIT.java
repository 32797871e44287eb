package dev.stoker.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.Request;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import dev.stoker.system.harness.Zips;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Files that travel with a request. {@code PySparkIT} runs them. */
class UploadIT extends SystemTest {
    private static final Map<String, byte[]> FIRST = Map.of("job.jar", "first".getBytes(UTF_8));

    private Manifest job(String name) {
        return kubeflow(name).with("/spec/mainApplicationFile", "build/job.jar");
    }

    @Scenario
    void retriesAndRestartsGetTheSameFilesAChangedOneStartsAfreshAndNothingStays() {
        Manifest job = job("files").script("exit:1:200,run").retries(1);
        api.upload("POST", "?upload", job, FIRST).expect(201);
        String retried = packedFiles(2);

        assertThat(api.upload("PUT", "?upload", job, FIRST)
                        .json()
                        .path("result")
                        .asText())
                .isEqualTo("UNCHANGED");
        api.act(namespace, "files", "restart").expect(200, 202);
        assertThat(packedFiles(3)).isEqualTo(retried);

        Map<String, byte[]> changed = Map.of("job.jar", "second".getBytes(UTF_8));
        api.upload("POST", "?upload", job, changed).expect(409);
        assertThat(api.upload("PUT", "?upload", job, changed)
                        .json()
                        .path("result")
                        .asText())
                .isEqualTo("UPDATED");
        assertThat(packedFiles(4)).isNotEqualTo(retried);
        JsonNode shown = api.get(Api.path(namespace, "files") + "/spec").json().at("/spec/workload/upload");
        assertThat(shown.at("/files/0/size").asInt()).isEqualTo(6);
        assertThat(shown.has("zip")).isFalse();

        api.delete(namespace, "files").expect(200, 202);
        awaitNothingLeft();
        Waits.await("the Secrets to go").until(() -> cluster.client()
                .secrets()
                .inNamespace(namespace)
                .list()
                .getItems()
                .isEmpty());
    }

    @Scenario
    void theLargestUploadFitsItsSecretAlsoByKafkaAndALargerOneIsTooLarge() {
        byte[] noise = new byte[900 * 1024];
        new Random(1).nextBytes(noise);
        String largest = Base64.getEncoder()
                .encodeToString(Zips.of(Map.of("job.jar", Arrays.copyOf(noise, noise.length - 500))));

        stoker.records()
                .publish(
                        Topic.SUBMIT,
                        "any",
                        new Request.SubmitRequested(
                                null,
                                null,
                                null,
                                job("files").script("run").tree(),
                                null,
                                Map.of(),
                                null,
                                null,
                                largest));

        assertThat(packedFiles(1)).hasSizeGreaterThan(noise.length);
        for (byte[] file : List.of(noise, new byte[33 << 20])) {
            assertThat(api.upload("POST", "?upload", job("large"), Map.of("job.jar", file))
                            .expect(413)
                            .body())
                    .contains("900 KiB", "s3a://");
        }
        assertThat(api.send("POST", Api.APPLICATIONS + "?upload", new byte[3 << 20])
                        .expect(413)
                        .body())
                .contains("900 KiB");
        assertThat(api.send("POST", Api.APPLICATIONS + "?upload", job("bare"))
                        .expect(400)
                        .body())
                .contains("a zip in base64");
    }

    @Scenario
    void anIdempotencyKeyTellsOtherFiles() {
        Api keyed = api.with("Idempotency-Key", namespace);
        keyed.upload("POST", "?upload", job("keyed"), FIRST).expect(201);

        assertThat(keyed.upload("POST", "?upload", job("keyed"), FIRST).json().path("warnings"))
                .isEmpty();
        assertThat(keyed.upload("POST", "?upload", job("keyed"), Map.of("job.jar", new byte[1]))
                        .body())
                .contains("a different manifest");
    }

    /** What the Secret of that attempt holds, once its driver runs. */
    private String packedFiles(int attempt) {
        api.await(namespace, "files", status -> status.attempt() == attempt && status.state() == State.RUNNING);
        return Waits.await("the Secret")
                .until(
                        () -> cluster.client()
                                .secrets()
                                .inNamespace(namespace)
                                .withLabel("stoker.dev/attempt", Integer.toString(attempt))
                                .list()
                                .getItems(),
                        found -> !found.isEmpty())
                .get(0)
                .getData()
                .get("files.tar.gz");
    }
}
