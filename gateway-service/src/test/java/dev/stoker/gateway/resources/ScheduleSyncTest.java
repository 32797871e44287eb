package dev.stoker.gateway.resources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ObjectStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.kinds.schedule.ScheduleKind;
import dev.stoker.spec.ReaderSettings;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a gateway finds after an outage. The test stands in for gc, and all ticks are in the past. */
@QuarkusTest
class ScheduleSyncTest extends ControllerFixture {
    private static final Instant FIRST = Instant.parse("2020-01-01T00:00:00Z");
    private static final Instant SECOND = FIRST.plus(1, ChronoUnit.DAYS);
    private static final Instant THIRD = SECOND.plus(1, ChronoUnit.DAYS);

    private String uid;
    private long revision;

    @BeforeEach
    void theFirstTickHasRun() {
        install(reconciler());
        uid = create("{'metadata':{'name':'nightly'},'spec':{'schedule':'@daily'}}");
        gcHasRun(FIRST);
        start(reconciler());
        awaitNextRun(SECOND);
    }

    @Test
    void aNextRunThatHasMerelyPassedStartsNothing() {
        stop();
        gcHasRun(SECOND);

        start(reconciler());

        awaitNextRun(THIRD);
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void aPatchedNextRunIsOneRequestWhicheverLeaderSendsIt() throws Exception {
        gcHasRun(SECOND);
        awaitNextRun(THIRD);
        objects()
                .withName("nightly")
                .subresource("status")
                .patch(PatchContext.of(PatchType.JSON_MERGE), "{\"status\":{\"nextRun\":\"" + SECOND + "\"}}");
        Request first = sent(1);

        stop();
        start(reconciler());

        assertThat(sent(2)).isEqualTo(first);
        assertThat(((ActionRequested) first).action()).isEqualTo("run");
    }

    @Test
    void aMissingObjectDeletesNoScheduleWhoseDriverIsInAnotherCluster() throws Exception {
        stop();
        objects().withName("nightly").delete();

        start(reconciler());
        soon().until(() ->
                calls.stream().filter(call -> call.contains("/pods?")).count() >= 2);
        assertThat(published(Topic.SUBMIT)).isEmpty();

        cluster.resource(new PodBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName("driver")
                        .withLabels(Map.of(ScheduleStatus.LABEL, "nightly", "spark-role", "driver"))
                        .endMetadata()
                        .build())
                .create();
        assertThat(((ActionRequested) sent(1)).action()).isEqualTo(ActionRequested.DELETE);
    }

    private RegisteredKindReconciler reconciler() {
        return new RegisteredKindReconciler(
                ScheduleKind.NAMES,
                context,
                new ScheduleSync(context, ReaderSettings.DEFAULT, new OperatorRuns(schedule -> {})));
    }

    private Request sent(int number) throws Exception {
        soon().until(() -> published(Topic.SUBMIT).size() >= number);
        return RecordJson.read(published(Topic.SUBMIT).get(number - 1).value(), Request.class)
                .orElseThrow();
    }

    private void awaitNextRun(Instant tick) {
        soon().until(() -> read("nightly").at("/status/nextRun").asText().equals(tick.toString()));
    }

    private void gcHasRun(Instant tick) {
        String name = Given.runName(tick);
        ScheduledRun run = new ScheduledRun(
                name, "run", ScheduleStatus.Cause.SCHEDULE, tick, tick, State.RUNNING, tick, null, null, null, false);
        ScheduleStatus status = new ScheduleStatus(
                "@daily",
                "UTC",
                "Allow",
                false,
                tick.plus(1, ChronoUnit.DAYS),
                List.of(),
                tick,
                name,
                List.of(),
                List.of(),
                1,
                0,
                List.of(run),
                null,
                "");
        ObjectStatus stored = new ObjectStatus(
                ScheduleStatus.KIND,
                namespace,
                "nightly",
                uid,
                ++revision,
                Map.of(),
                FIRST,
                tick,
                false,
                new ResourceRef(ScheduleKind.NAMES.group(), uid, 1),
                List.of(),
                RecordJson.mapper().valueToTree(status));
        broker.append(Topic.SCHEDULES, stored.key().toString(), stored);
        soon().until(() -> readModel
                .summary(stored.key())
                .filter(summary -> summary.revision() == revision)
                .isPresent());
    }
}
