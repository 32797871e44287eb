package dev.stoker.system.lifecycle;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.State.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Waits;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One idempotency key makes one driver, whichever way and however often it comes. */
class IdempotencyIT extends LifecycleScenarios {
    private static final int SUBMISSIONS = 50;
    private static final String KEY = "nightly-2026-03-01";

    @Test
    void fiftyConcurrentSubmissionsOverTwoGatewaysAndTheTopicMakeOneDriver() throws Exception {
        Manifest manifest = kubeflow("unused")
                .with("/metadata", Map.of("namespace", namespace, "generateName", "nightly-"))
                .script("exit:0");
        try (ServiceProcess second = stoker.addReplica(Service.GATEWAY, Map.of())) {
            second.awaitReady(Waits.START_LIMIT);
            List<Api> gateways = List.of(api, new Api(second.url()));
            together(number -> {
                if (number % 3 < gateways.size()) {
                    gateways.get(number % 3)
                            .with("Idempotency-Key", KEY)
                            .post(manifest)
                            .expect(200, 201, 202);
                } else {
                    stoker.records()
                            .publish(
                                    Topic.SUBMIT,
                                    "any-key-" + number,
                                    new Request.SubmitRequested(
                                            null, null, KEY, manifest.tree(), null, Map.of(), null, null));
                }
            });
        }

        List<RequestAnswered> answers =
                Waits.await("every answer").until(this::answers, all -> all.size() == SUBMISSIONS);
        String name = answers.get(0).name();
        assertThat(answers).extracting(RequestAnswered::name).containsOnly(name);
        assertThat(answers)
                .extracting(RequestAnswered::result)
                .containsOnly(RequestAnswered.Result.CREATED, RequestAnswered.Result.REPEATED)
                .containsOnlyOnce(RequestAnswered.Result.CREATED);
        assertEnds(name, SUCCEEDED, COMPLETED);

        api.delete(namespace, name).expect(200);
        api.awaitGone(namespace, name);
        api.with("Idempotency-Key", KEY).post(manifest).expect(200);
        assertThat(api.status(namespace, name)).isEmpty();
        assertThat(driversCreated()).isOne();
    }

    private List<RequestAnswered> answers() {
        return stoker.records().all(Topic.EVENTS, RequestAnswered.class).stream()
                .filter(answer -> namespace.equals(answer.namespace()))
                .toList();
    }

    private static void together(Consumer<Integer> submission) throws Exception {
        CyclicBarrier start = new CyclicBarrier(SUBMISSIONS);
        ExecutorService clients = Executors.newFixedThreadPool(SUBMISSIONS);
        try {
            List<Callable<Integer>> calls = IntStream.range(0, SUBMISSIONS)
                    .<Callable<Integer>>mapToObj(number -> () -> {
                        start.await();
                        submission.accept(number);
                        return number;
                    })
                    .toList();
            for (Future<Integer> call : clients.invokeAll(calls)) {
                call.get();
            }
        } finally {
            clients.shutdownNow();
        }
    }
}
