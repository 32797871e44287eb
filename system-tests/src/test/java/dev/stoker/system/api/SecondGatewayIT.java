package dev.stoker.system.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** A replica that joins an installation at work, with little memory for requests, and leaves again. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SecondGatewayIT extends SystemTest {

    private static ServiceProcess process;
    private static Api second;

    private ServiceProcess started() {
        if (process == null) {
            process = stoker.addReplica(Service.GATEWAY, Map.of("stoker.gateway.request-memory", "256K"));
            second = new Api(process.url());
        }
        return process;
    }

    @AfterAll
    static void stop() {
        if (process != null) {
            process.close();
        }
    }

    @Test
    @Order(1)
    void whileItRebuildsItNeverDeniesAnApplication() {
        api.post(kubeflow("known")).expect(201);
        started();

        Waits.await("the first answer")
                .atMost(Waits.START_LIMIT)
                .ignoreException(UncheckedIOException.class)
                .until(() -> second.get(Api.path(namespace, "known"))
                                .expect(200, 503)
                                .code()
                        == 200);

        started().awaitReady(Waits.START_LIMIT);
        assertThat(second.events(namespace, "known"))
                .extracting(ApplicationEvent::reason)
                .startsWith("Submitted");
        second.get(Api.path(namespace, "known") + "/spec").expect(200);
    }

    @Test
    @Order(2)
    void aWatchResumesOnTheOtherReplicaWithWhatItMissed() {
        started().awaitReady(Waits.START_LIMIT);
        for (String name : List.of("same", "changed", "removed")) {
            api.post(kubeflow(name).with("/spec/suspend", true)).expect(201);
        }
        String watch = "/api/v1/watch?namespace=" + namespace;
        String id;
        try (Lines first = new Lines(api, watch)) {
            first.next("event: synced");
            id = first.next("id: ").substring("id: ".length());
        }
        second.act(namespace, "changed", "stop").expect(200);
        second.delete(namespace, "removed").expect(200);
        second.awaitState(namespace, "changed", State.STOPPED);
        second.awaitGone(namespace, "removed");

        try (Lines resumed = new Lines(second.with("Last-Event-ID", id), watch)) {
            assertThat(List.of(resumed.next("data:"), resumed.next("data:")))
                    .anyMatch(data -> data.contains("\"changed\"") && data.contains("STOPPED"))
                    .anyMatch(data -> data.endsWith("\"name\":\"removed\"}"));
            assertThat(resumed.next("event:")).isEqualTo("event: synced");
        }
    }

    @Test
    @Order(3)
    void aFloodIsRefusedInPartAndNothingThatWasAcknowledgedIsLost() {
        started().awaitReady(Waits.START_LIMIT);
        List<CompletableFuture<HttpResponse<String>>> flood = IntStream.range(0, 300)
                .mapToObj(i -> Api.HTTP.sendAsync(
                        second.request(Api.APPLICATIONS)
                                .POST(HttpRequest.BodyPublishers.ofString(kubeflow("flood-" + i)
                                        .with("/spec/suspend", true)
                                        .toString()))
                                .build(),
                        HttpResponse.BodyHandlers.ofString()))
                .toList();
        second.get("/q/health/live").expect(200);

        Set<String> acknowledged = new HashSet<>();
        for (int i = 0; i < flood.size(); i++) {
            HttpResponse<String> response = flood.get(i).join();
            assertThat(response.statusCode()).as(response.body()).isIn(201, 202, 429);
            if (response.statusCode() == 429) {
                assertThat(response.headers().firstValue("Retry-After")).isPresent();
            } else {
                acknowledged.add("flood-" + i);
            }
        }

        assertThat(acknowledged).isNotEmpty().hasSizeLessThan(flood.size());
        Waits.await("exactly the acknowledged")
                .untilAsserted(() -> assertThat(second.get(Api.APPLICATIONS + "?limit=1000&namespace=" + namespace)
                                .json()
                                .findValuesAsText("name"))
                        .containsExactlyInAnyOrderElementsOf(acknowledged));
    }

    @Test
    @Order(4)
    void aShutdownCutsOffItsStreamsAndLeavesNoDatabase() throws IOException {
        started().awaitReady(Waits.START_LIMIT);
        try (Lines watch = new Lines(second, "/api/v1/watch?namespace=" + namespace)) {
            process.terminate();

            assertThatThrownBy(watch::rest).isInstanceOf(UncheckedIOException.class);
        }
        Waits.await("the end").until(() -> !process.isAlive());
        try (Stream<Path> files = Files.list(stoker.dataDir(process))) {
            assertThat(files).noneMatch(file -> file.toString().endsWith(".db"));
        }
    }
}
