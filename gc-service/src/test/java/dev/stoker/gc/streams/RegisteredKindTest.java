package dev.stoker.gc.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Receipt;
import dev.stoker.engine.Store;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Request;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The test kind on Kafka Streams' real stores and timers, beside applications. gc has no line for it. */
class RegisteredKindTest {
    private static final String KEY = "/reminders/default/tea";
    private static final String REMINDER = """
            apiVersion: test.stoker.dev/v1
            kind: Reminder
            metadata: {name: tea}
            spec:
              afterMillis: 1000
              creates:
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: SparkApplication
                metadata: {name: tea}
                spec: {type: Scala, mainClass: Main, mainApplicationFile: "local:///app.jar"}
            """;

    @TempDir
    Path folder;

    @Test
    void itsTimerCreatesAnApplicationThatItFollowsAndTakesAlong() throws Exception {
        try (Rig rig = new Rig(folder, 1)) {
            rig.send(Topic.SUBMIT, REMINDER);
            assertThat(rig.contents(Store.OBJECTS.storeName())).containsOnlyKeys(KEY);

            rig.pass(Duration.ofSeconds(1));
            List<RunDriver> orders = rig.read(Topic.DRIVERS, RunDriver.class);
            assertThat(orders).hasSize(1);
            AttemptId id = orders.get(0).id();
            rig.send(Topic.DRIVER_STATUS, new DriverCreated(id, Rig.START, "tea-driver", "pod", null, null));
            assertThat(rig.read(Topic.STATUS, ObjectStatus.class))
                    .extracting(status -> status.status().path("child").asText())
                    .containsExactly("", "", "ACCEPTED", "STARTING");

            rig.send(Topic.SUBMIT, new ActionRequested("r", "reminders", "default", "tea", "delete", null, null));
            assertThat(rig.read(Topic.DRIVERS, DriverOrder.RemoveDriver.class)).hasSize(1);
            assertThat(rig.contents(Store.OBJECTS.storeName()))
                    .as("while the driver is there")
                    .containsOnlyKeys(KEY, "default/tea");

            rig.send(Topic.DRIVER_STATUS, new DriverReport.DriverRemoved(id, Rig.START));
            rig.pass(Receipt.LIFETIME);
            GcTopology.STORES.forEach(
                    store -> assertThat(rig.contents(store)).as(store).isEmpty());
        }
    }

    @Test
    void anApplicationCannotTakeItsKey() throws Exception {
        try (Rig rig = new Rig(folder, 1)) {
            rig.send(Topic.SUBMIT, REMINDER);

            rig.send(Topic.SUBMIT, new Request.DeleteRequested("r", "/reminders/default", "tea", false, null, null));

            assertThat(rig.read(Topic.EVENTS, RequestAnswered.class))
                    .extracting(RequestAnswered::result)
                    .containsExactly(Result.CREATED, Result.INVALID);
            assertThat(rig.contents(Store.OBJECTS.storeName())).containsOnlyKeys(KEY);
        }
    }
}
