package dev.stoker.gc.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Receipt;
import dev.stoker.engine.Store;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.DriverReport.SubmissionFailed;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.RestartRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Topic;
import dev.stoker.gc.Manifests;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.spec.ApplicationSpec;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The changelog topics outlive the release that wrote them. {@code frozen/stores.json} holds the stores of one, with an
 * application in its second backoff and the receipts of a removed one: add such files, and never change one.
 */
class FrozenStateTest {
    private static final AttemptId SECOND = new AttemptId("default", "app", "uid-1", 2);

    @TempDir
    Path folder;

    @Test
    void theTopologyKeepsItsNames() throws IOException {
        try (Rig rig = new Rig(folder, 1)) {
            assertThat(GcTopology.of(rig.parts).describe().toString())
                    .isEqualToIgnoringWhitespace(frozen("topology.txt"));
        }
    }

    @Test
    void everyStoredValueIsReadWithoutLosingAField() throws IOException {
        JsonNode stores = RecordJson.mapper().readTree(frozen("stores.json"));
        Map<String, Class<?>> types = Map.of(
                Store.OBJECTS.storeName(),
                Application.class,
                Store.SPECS.storeName(),
                ApplicationSpec.class,
                Store.RECEIPTS.storeName(),
                Receipt.class);
        for (var store : types.entrySet()) {
            assertThat(stores.get(store.getKey())).isNotEmpty().allSatisfy(value -> {
                byte[] written = RecordJson.write(RecordJson.mapper().treeToValue(value, store.getValue()));
                assertThat(leaves("", RecordJson.mapper().readTree(written)))
                        .containsAll(leaves("", value).toList());
            });
        }
    }

    @Test
    void lifeGoesOnFromFrozenStores() throws Exception {
        try (Rig rig = new Rig(folder, 1)) {
            load(rig, "stores.json");

            rig.send(Topic.SUBMIT, new RestartRequested("first", "default", "app", false, null, null));
            assertThat(rig.read(Topic.EVENTS, RequestAnswered.class))
                    .extracting(RequestAnswered::result)
                    .containsExactly(Result.REPEATED);

            rig.pass(Duration.ofSeconds(10));
            assertThat(rig.read(Topic.DRIVERS, RunDriver.class)).singleElement().satisfies(order -> {
                assertThat(order.id().attempt()).isEqualTo(SECOND.attempt() + 1);
                assertThat(order.workload().mainClass()).isEqualTo("Main");
            });
        }
    }

    /** The file holds a queue with one place, and an hourly schedule with a backfill of three ticks, two at a time. */
    @Test
    void aQueueAndAScheduleGoOnFromFrozenStores() throws Exception {
        try (Rig rig = new Rig(folder, 1)) {
            load(rig, "team-stores.json");
            AttemptId running = new AttemptId("default", "s-1893445200000000000", "uid-3", 1);

            rig.send(Topic.DRIVER_STATUS, new SubmissionFailed(running, Rig.START, "refused"));
            rig.send(Topic.DRIVER_STATUS, new DriverRemoved(running, Rig.START));
            rig.pass(Duration.ofHours(1));

            assertThat(rig.read(Topic.DRIVERS, RunDriver.class))
                    .extracting(order -> order.workload().arguments())
                    .containsExactly(List.of("2029-12-31T22:00:00Z"));
            List<ObjectStatus> queues = rig.read(Topic.QUEUES, ObjectStatus.class);
            assertThat(QueueStatus.of(queues.get(queues.size() - 1)).next())
                    .containsExactly("s-1893452400000000000", "s-1893459600000000000");
        }
    }

    @Test
    void renamedComponentsKeepTheirStoredNames() throws IOException {
        try (Rig rig = new Rig(folder, 1)) {
            rig.send(Topic.SUBMIT, Manifests.kubeflow());
            rig.send(
                    Topic.DRIVER_STATUS,
                    new SubmissionFailed(new AttemptId("default", "app", "uid-1", 1), Rig.START, "refused"));

            JsonNode stored = RecordJson.mapper()
                    .readTree(rig.store(Store.OBJECTS.storeName()).get("default/app"));

            assertThat(List.of("/course/aim", "/course/arrivedAt", "/tally", "/run/fleet", "/run/ending"))
                    .noneMatch(path -> stored.at(path).isMissingNode());
        }
    }

    private static void load(Rig rig, String file) throws IOException {
        RecordJson.mapper().readTree(frozen(file)).properties().forEach(store -> store.getValue()
                .properties()
                .forEach(entry -> rig.store(store.getKey()).put(entry.getKey(), RecordJson.write(entry.getValue()))));
    }

    private static Stream<String> leaves(String path, JsonNode node) {
        if (node.isArray()) {
            return IntStream.range(0, node.size()).boxed().flatMap(i -> leaves(path + "/" + i, node.get(i)));
        }
        return node.isObject()
                ? node.properties().stream().flatMap(field -> leaves(path + "/" + field.getKey(), field.getValue()))
                : Stream.of(path + "=" + node);
    }

    private static String frozen(String name) throws IOException {
        try (InputStream in = FrozenStateTest.class.getResourceAsStream("/frozen/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
