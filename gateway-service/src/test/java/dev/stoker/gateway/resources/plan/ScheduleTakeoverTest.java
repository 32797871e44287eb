package dev.stoker.gateway.resources.plan;

import static dev.stoker.gateway.resources.Given.operatorRun;
import static dev.stoker.gateway.resources.Given.runName;
import static java.time.temporal.ChronoUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.Given.ObjectFixture;
import dev.stoker.gateway.resources.model.OperatorRun;
import dev.stoker.gateway.resources.model.ScheduleObject;
import dev.stoker.gateway.resources.model.ScheduleProgress;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An hourly schedule whose status says that 9:00 has run and 10:00 is next. */
class ScheduleTakeoverTest {
    private static final Instant NINE = Instant.parse("2026-03-01T09:00:00Z");
    private static final Instant TEN = NINE.plus(1, HOURS);
    private static final Instant ELEVEN = TEN.plus(1, HOURS);
    private static final Instant BEFORE_TEN = TEN.minusSeconds(60);
    private static final Instant AFTER_TEN = TEN.plusSeconds(600);
    private static final ScheduleProgress SHOWN = new ScheduleProgress(TEN, NINE, runName(NINE));

    @Test
    void aTickWithoutARunStaysDue() {
        assertThat(takeover("", AFTER_TEN, List.of(operatorRun(NINE, "COMPLETED")), List.of()))
                .isEqualTo(new ScheduleTakeover(SHOWN, null, null));
    }

    @Test
    void aRunThatTheOperatorNeverRecordedCountsForItsTick() {
        Instant started = TEN.plusMillis(2300);

        ScheduleTakeover takeover = takeover("", AFTER_TEN, List.of(operatorRun(started, "")), List.of());

        assertThat(takeover.progress()).isEqualTo(new ScheduleProgress(ELEVEN, started, runName(started)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"29539320", "1772359200", "1772359200000", "1772359200000000", "1772359200000000000"})
    void aDriverProvesItsTickAtEveryPrecision(String time) {
        ScheduleTakeover takeover = takeover("", AFTER_TEN, List.of(), List.of(driver("nightly-" + time, "Succeeded")));

        assertThat(takeover.progress()).isEqualTo(new ScheduleProgress(ELEVEN, TEN, "nightly-" + time));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "nightly-1772000000",
                "nightly-1872359200",
                "nightly-rerun",
                "nightly-9999999999999999999",
                "other"
            })
    void aBackfillsOrAStrangeDriverProvesNothing(String run) {
        assertThat(takeover("", AFTER_TEN, List.of(), List.of(driver(run, "Running")))
                        .progress())
                .isEqualTo(SHOWN);
    }

    @Test
    void aNextRunThatAUserSetToLongAgoIsNotAnsweredByOldRuns() {
        ScheduleProgress patched = new ScheduleProgress(Instant.parse("2020-01-01T00:00:00Z"), NINE, runName(NINE));
        List<OperatorRun> runs = List.of(operatorRun(NINE, "FAILED"), operatorRun(NINE.minus(1, HOURS), "FAILED"));

        assertThat(takeover(schedule("", patched), BEFORE_TEN, runs, List.of()).progress())
                .isEqualTo(patched);
    }

    @ParameterizedTest
    @CsvSource({
        "Allow, false, RUNNING, true, false, false",
        "Forbid, false, RUNNING, true, true, false",
        "Forbid, false, FAILED, true, false, false",
        "Replace, false, RUNNING, false, true, false",
        "Replace, false, RUNNING, true, true, true",
        "Replace, true, RUNNING, true, true, false",
        "Replace, false, COMPLETED, true, false, false"
    })
    void thePolicyHoldsForTheOperatorsLastRun(
            String policy, boolean suspended, String state, boolean due, boolean waits, boolean replaces) {
        OperatorRun last = operatorRun(NINE, state);
        String spec = "'concurrencyPolicy':'%s','suspend':%s".formatted(policy, suspended);

        ScheduleTakeover takeover = takeover(
                spec, due ? AFTER_TEN : BEFORE_TEN, List.of(operatorRun(NINE.minus(1, HOURS), ""), last), List.of());

        assertThat(takeover).isEqualTo(new ScheduleTakeover(SHOWN, waits ? last.name() : null, replaces ? last : null));
    }

    @Test
    void theRunOfTheDueTickItselfIsNotReplaced() {
        ScheduleTakeover takeover =
                takeover("'concurrencyPolicy':'Replace'", AFTER_TEN, List.of(operatorRun(TEN, "RUNNING")), List.of());

        assertThat(takeover.waitsFor()).isEqualTo(runName(TEN));
        assertThat(takeover.replaced()).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Forbid", "Replace"})
    void aDriverThatKafkaHasForgottenIsWaitedFor(String policy) {
        ScheduleTakeover takeover = takeover(
                "'concurrencyPolicy':'" + policy + "'",
                AFTER_TEN,
                List.of(),
                List.of(driver(runName(NINE), "Running")));

        assertThat(takeover).isEqualTo(new ScheduleTakeover(SHOWN, runName(NINE), null));
    }

    @Test
    void anObjectThatOnlyHasTheLabelIsNeitherReplacedNorPruned() {
        List<OperatorRun> others = List.of(unowned(operatorRun(NINE, "RUNNING")), unowned(operatorRun(NINE, "FAILED")));

        assertThat(takeover("'concurrencyPolicy':'Replace'", AFTER_TEN, others, List.of())
                        .replaced())
                .isNull();
        assertThat(RunHistory.of(schedule("'failedRunHistoryLimit':0", SHOWN), false, List.of(), others)
                        .surplus())
                .isEmpty();
    }

    @Test
    void theOperatorsRunsGetTheRoomThatGcsLeave() {
        OperatorRun oldest = operatorRun(NINE, "COMPLETED");
        List<OperatorRun> runs = List.of(oldest, operatorRun(TEN, "COMPLETED"), operatorRun(ELEVEN, "FAILED"));

        RunHistory history =
                RunHistory.of(schedule("'successfulRunHistoryLimit':2", SHOWN), true, List.of("own"), runs);

        assertThat(history).isEqualTo(new RunHistory(List.of("own", runName(TEN)), List.of(oldest)));
    }

    private static OperatorRun unowned(OperatorRun run) {
        return new OperatorRun(
                new ObjectFixture(run.object())
                        .metadata("{'ownerReferences':[]}")
                        .get(),
                run.schedule());
    }

    private static ScheduleObject schedule(String spec, ScheduleProgress progress) {
        ScheduleObject schedule = Given.schedule(spec, "");
        progress.writeTo(schedule.json().withObjectProperty("status"));
        return schedule;
    }

    private static ScheduleTakeover takeover(String spec, Instant now, List<OperatorRun> runs, List<Pod> drivers) {
        return takeover(schedule(spec, SHOWN), now, runs, drivers);
    }

    private static ScheduleTakeover takeover(
            ScheduleObject schedule, Instant now, List<OperatorRun> runs, List<Pod> drivers) {
        return ScheduleTakeover.of(
                schedule, runs, drivers, time -> time.truncatedTo(HOURS).plus(1, HOURS), now);
    }

    private static Pod driver(String run, String phase) {
        return new PodBuilder()
                .withNewMetadata()
                .withName(run + "-driver")
                .addToLabels("sparkoperator.k8s.io/app-name", run)
                .endMetadata()
                .withNewStatus()
                .withPhase(phase)
                .endStatus()
                .build();
    }
}
