package dev.stoker.gc.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.events.State;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.document.Documents;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Trees;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The clock starts at 2030-01-01T00:00:00Z. */
class SchedulesTest {
    private static final String FORBID = "concurrencyPolicy: Forbid";

    private final Simulation gc = new Simulation();

    @Test
    void aTickStartsOneRunWithKubeflowsNameAndLabelAndTheSchedulesOwn() {
        gc.apply(TeamManifests.queue("etl", ""));
        RequestAnswered answer = gc.apply(TeamManifests.schedule(
                "s",
                "30 2 * * *",
                "labels: {team: a, stoker.dev/queue: etl}, annotations: {stoker.dev/priority: '7'}",
                "timeZone: Europe/Berlin"));
        assertThat(ScheduleStatus.of(answer.object()).upcoming())
                .startsWith(at("01:30"), at("01:30").plus(Duration.ofDays(1)));
        assertThat(answer.warnings()).isEmpty();

        hours(2);

        String run = "s-1893461400000000000";
        assertThat(gc.created()).containsExactly(run);
        assertThat(gc.workload(run).arguments()).containsExactly("2030-01-01T01:30:00Z");
        assertThat(gc.application(run).labels()).containsEntry("team", "a").containsEntry(ScheduleStatus.LABEL, "s");
        assertThat(gc.application(run).queue())
                .extracting(QueuePlace::name, QueuePlace::priority)
                .containsExactly("etl", 7);

        gc.end(run, Reason.COMPLETED);
        assertThat(status().lastRunName()).isEqualTo(run);
        assertThat(status().runs())
                .singleElement()
                .extracting(ScheduledRun::state, ScheduledRun::durationMillis)
                .containsExactly(State.SUCCEEDED, 1_800_000L);
    }

    @ParameterizedTest
    @CsvSource({"43,19", "44,16", "49,13", "52,10"})
    void aLongNameLeavesRoomForACoarserTimeAndRunsStillDiffer(int length, int digits) {
        String name = "s".repeat(length);
        gc.apply(TeamManifests.schedule(name, "@hourly", "", ""));
        hours(1);
        gc.act(ScheduleStatus.KIND, name, "run", null);

        assertThat(gc.drivers.keySet()).hasSize(2).allMatch(run -> run.matches(name + "-[0-9]{" + digits + "}"));
    }

    @Test
    void aRunOnRequestAlsoStartsWhileSuspendedAndFollowsItsRequestInTheHistory() {
        hourly("suspend: true");

        assertThat(act("run").message()).isEqualTo("Run " + gc.created().get(0) + " was started.");

        assertThat(gc.all(ObjectEvent.class))
                .extracting(ObjectEvent::reason)
                .containsExactly("Created", "RunRequested", "RunStarted");
    }

    @Test
    void anOutageGivesOneRunAndCountsTheOtherTicks() {
        hourly("");

        gc.outage(Duration.ofMinutes(330));

        assertThat(ticks()).containsExactly(at("05:00"));
        assertThat(status().message())
                .isEqualTo("The next run starts at 2030-01-01T06:00:00Z. 4 ticks were missed so far.");
    }

    @Test
    void aSuspensionGivesOneRunAtItsEnd() {
        hourly("");
        act("suspend");
        hours(3);
        assertThat(gc.created()).isEmpty();

        act("resume");

        assertThat(ticks()).containsExactly(at("03:00"));
        assertThat(status().missedTicks()).isEqualTo(2);
    }

    @Test
    void anApplyRestoresTheSuspensionThatItStatesAndOtherwiseLeavesIt() {
        hourly("suspend: true");
        act("resume");
        hourly("suspend: true");
        assertThat(status().suspended()).isTrue();

        hourly("");
        act("suspend");
        hourly(FORBID);
        assertThat(status().suspended()).isTrue();
    }

    @Test
    void oneThatWasCreatedSuspendedOwesNoRun() {
        hourly("suspend: true");
        hours(3);
        hourly("");

        assertThat(gc.created()).isEmpty();
        assertThat(status().nextRunAt()).isEqualTo(at("04:00"));
    }

    @Test
    void anEditHoldsAtOnceAndLosesNoTickThatHasCome() {
        hourly("");
        gc.now = at("01:00").plusMillis(5);
        gc.apply(TeamManifests.schedule("s", "10 * * * *", "", ""));
        hours(1);

        assertThat(ticks()).containsExactly(at("01:00"), at("01:10"));
    }

    @Test
    void underForbidATickWaitsForTheActiveRun() {
        hourly(FORBID);
        hours(3);
        assertThat(status().message())
                .startsWith("The tick of 2030-01-01T03:00:00Z waits: run s-1893459600000000000 is active");
        assertThat(act("run").result()).isEqualTo(Result.CONFLICT);

        endAll(Reason.DRIVER_ERROR);

        assertThat(ticks()).containsExactly(at("01:00"), at("03:00"));
        assertThat(status().missedTicks()).isEqualTo(1);
    }

    @Test
    void underReplaceTheNextRunStartsWhenTheLastDriverIsGone() {
        hourly("concurrencyPolicy: Replace");
        gc.removesAtOnce = false;
        hours(2);
        assertThat(ticks()).containsExactly(at("01:00"));

        gc.finishRemovals();

        assertThat(status().runs()).extracting(ScheduledRun::state).containsExactly(State.RUNNING, State.STOPPED);
        assertThat(gc.applications()).hasSize(1);
    }

    @Test
    void everyCountsFromTheLastStart() {
        gc.apply(TeamManifests.schedule("s", "@every 1h30m", "", FORBID));
        hours(4);
        endAll(Reason.COMPLETED);

        assertThat(ticks()).containsExactly(at("01:30"), at("03:00"));
        assertThat(status().nextRunAt()).isEqualTo(at("05:30"));
    }

    @Test
    void aClockThatIsSetBackNeverRepeatsATime() {
        gc.apply(TeamManifests.schedule("s", "@every 1h", "", FORBID));
        hours(2);
        gc.now = at("00:10");
        endAll(Reason.COMPLETED);

        assertThat(status().nextRunAt()).isEqualTo(at("03:00"));
    }

    @Test
    void historyLimitsRemoveOldRunsAndTheStatusStillShowsThem() {
        hourly("successfulRunHistoryLimit: 2");
        for (int hour = 0; hour < 25; hour++) {
            hours(1);
            endAll(hour % 2 == 0 ? Reason.COMPLETED : Reason.DRIVER_ERROR);
        }

        List<String> all = gc.created();
        assertThat(status().pastSuccessfulRunNames()).containsExactly(all.get(24), all.get(22));
        assertThat(status().pastFailedRunNames()).containsExactly(all.get(23));
        assertThat(gc.applications()).hasSize(3);
        assertThat(status().runs()).hasSize(20).allMatch(run -> run.state().isFinal());
    }

    @Test
    void aRunWhoseNameIsTakenFailsAndTheOtherApplicationIsLeftAlone() {
        gc.apply(TeamManifests.job("s-1893459600000000000"));
        hourly(FORBID);
        hours(2);
        act("delete");

        assertThat(gc.all(ObjectEvent.class))
                .anyMatch(event ->
                        event.reason().equals("RunRefused") && event.message().contains("already exists"));
        assertThat(gc.created()).hasSize(2);
        assertThat(gc.drivers).containsOnlyKeys("s-1893459600000000000");
    }

    @Test
    void deletionRemovesTheRunsAndLeavesNothing() {
        hourly("");
        hours(2);

        act("delete");

        assertThat(gc.drivers).isEmpty();
        assertThat(gc.stored()).isEmpty();
    }

    @Test
    void aBackfillRunsAFewTicksAtATimeAndNoneTwiceUnlessTold() {
        hourly("");
        hours(1);
        endAll(Reason.COMPLETED);

        assertThat(backfill("from=2029-12-31T20:00:00Z to=2030-01-05 parallel=3")
                        .message())
                .startsWith("The backfill has 6 ticks")
                .contains("skips the 1 that");
        assertThat(gc.drivers).hasSize(3);
        assertThat(backfill("from=2029-12-01 to=2029-12-01").result()).isEqualTo(Result.CONFLICT);
        endAll(Reason.DRIVER_ERROR);
        endAll(Reason.COMPLETED);

        assertThat(ticks()).hasSize(6).doesNotHaveDuplicates();
        assertThat(status().backfill())
                .extracting("succeeded", "failed", "skipped", "finishedAt")
                .containsExactly(2, 3, 1, gc.now);
        assertThat(status().lastRunName()).isEqualTo(gc.created().get(0));

        backfill("from=2029-12-31T20:00 to=2029-12-31T21:00 parallel=3");
        assertThat(gc.drivers).isEmpty();
        backfill("from=2029-12-31T20:00 to=2029-12-31T21:00 parallel=3 again=true");
        assertThat(gc.drivers.values())
                .extracting(order -> order.workload().arguments().get(0))
                .containsExactly("2029-12-31T20:00:00Z", "2029-12-31T21:00:00Z");
    }

    @Test
    void aBackfillFillsExactlyTheTicksThatWereMissed() {
        hourly("");
        hours(2);
        gc.outage(Duration.ofHours(3));
        hours(1);

        backfill("from=2030-01-01T01:00:00Z to=2030-01-01 parallel=9");

        assertThat(ticks())
                .containsExactlyInAnyOrder(
                        at("01:00"), at("02:00"), at("05:00"), at("06:00"), at("03:00"), at("04:00"));
    }

    @Test
    void aBackfillStopsAtAFullQueueAndARepeatRunsTheRestOnceAndInOrder() {
        gc.apply(TeamManifests.queue("default", "maxApplications: 1, maxWaiting: 2"));
        hourly("");
        String span = "from=2029-12-31T00:00 to=2029-12-31T11:00 parallel=8";

        backfill(span);
        assertThat(status().backfill().cancelled()).isTrue();
        assertThat(status().backfill().failed()).isBetween(1, 3);
        assertThat(status().runs())
                .filteredOn(run -> run.state() == State.ACCEPTED)
                .hasSize(2)
                .allMatch(run -> run.message().startsWith("Waiting in queue"));
        gc.apply(TeamManifests.queue("default", "maxApplications: 1"));
        for (int round = 0; round < 12; round++) {
            endAll(Reason.COMPLETED);
            if (round == 2) {
                backfill(span);
            }
        }

        assertThat(ticks()).hasSize(12).doesNotHaveDuplicates().isSorted();
    }

    @Test
    void aTickWhoseRunHadNoAttemptIsLeftToABackfillUnlessTheRunIsRestarted() {
        gc.apply(TeamManifests.queue("default", "maxApplications: 0"));
        hourly("failedRunHistoryLimit: 9");
        hours(4);
        List<String> runs = gc.created();
        gc.act(runs.get(1), "stop");
        gc.act(runs.get(2), "stop");
        gc.act(runs.get(2), "restart");

        backfill("from=2030-01-01T01:00 to=2030-01-01");

        assertThat(status().backfill()).extracting("started", "skipped").containsExactly(1, 3);
        assertThat(status().runs().get(0).scheduledAt()).isEqualTo(at("02:00"));
    }

    @Test
    void underForbidABackfillSharesTheOnePlaceAndYieldsToTicks() {
        hourly(FORBID);
        assertThat(backfill("from=2029-12-30 to=2029-12-30 parallel=2").message())
                .contains("Forbid", "parallel 1");
        backfill("from=2029-12-30 to=2029-12-30");
        hours(1);
        endAll(Reason.COMPLETED);
        act("cancel-backfill");
        endAll(Reason.COMPLETED);

        assertThat(ticks()).containsExactly(Instant.parse("2029-12-30T00:00:00Z"), at("01:00"));
        assertThat(status().backfill().finishedAt()).isNotNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            to=2029-01-01                                | from     | found none
            from=yesterday to=2029-01-01                 | from     | a date such as
            from=2031-01-01 to=2032-01-01                | from     | in the past
            from=2029-02-01 to=2029-01-01                | to       | not before from
            from=2029-01-01 to=+999999999-12-31          | to       | a date such as
            from=2029-01-01T00:10 to=2029-01-01T00:20    | to       | no tick
            from=2020-01-01 to=2029-01-01                | to       | at most 10000 ticks
            from=2029-01-01 to=2029-01-01 parallel=101   | parallel | 1 to 100
            from=2029-01-01 to=2029-01-01 again=maybe    | again    | true or false
            """)
    void aBadBackfillIsRefusedByItsParameter(String parameters, String field, String cure) {
        hourly("");

        assertThat(backfill(parameters).faults()).singleElement().satisfies(fault -> {
            assertThat(fault.field()).isEqualTo(field);
            assertThat(fault.message()).contains(cure);
        });
        assertThat(gc.created()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "2029-12-31T23:00:01Z, 2030-01-01T00:00:00Z, 00:00 01:00",
        "2030-01-01T00:00:01Z, 2030-01-01T01:00:00Z, 01:00",
        "2029-12-31T23:00:01Z, , 00:00 01:00",
        "2030-01-01T00:00:01Z, 2030-06-01T00:00:00Z, 01:00",
        ", , 01:00"
    })
    void anOperatorsObjectGoesOnWithNoTickRepeatedOrSkipped(String lastRun, String nextRun, String expected)
            throws InvalidManifestException {
        gc.now = at("00:20");
        ObjectNode object = (ObjectNode) Trees.json(Documents.parse(
                        TeamManifests.schedule("s", "@hourly", "creationTimestamp: '2029-12-31T00:00:00Z'", ""),
                        new Findings())
                .get(0));
        object.putObject("status").put("lastRun", lastRun).put("nextRun", nextRun);

        gc.apply(object, new ResourceRef("sparkoperator.k8s.io", "object", 1));
        hours(1);
        if (lastRun != null) {
            backfill("from=2029-12-31 to=2030-01-01");
        }

        assertThat(ticks())
                .isEqualTo(Stream.of(expected.split(" ")).map(SchedulesTest::at).toList());
        assertThat(act("suspend").message()).contains("kubectl");
    }

    @Test
    void aRunWhoseRequestWasLostStartsOnce() {
        hourly(FORBID);
        gc.prompt = false;
        hours(1);
        gc.prompt = true;

        gc.loseMessages();
        gc.loseMessages();

        assertThat(gc.created()).hasSize(1);
        assertThat(status().runs())
                .singleElement()
                .extracting(ScheduledRun::state)
                .isEqualTo(State.RUNNING);
    }

    @Test
    void aScheduleThatWasRestoredToBeforeATickDoesNotRunItAgain() {
        hourly(FORBID);
        Runnable restore = gc.save(Simulation.key(ScheduleStatus.KIND, "s"));
        hours(1);

        restore.run();
        gc.loseMessages();
        hours(1);

        assertThat(gc.created()).hasSize(1);
        assertThat(status().activeRuns()).isEqualTo(1);
    }

    @Test
    void withTheReceiptsLostItsRunsAreStillItsOwn() {
        hourly(FORBID);
        hours(1);

        gc.loseReceipts();
        gc.loseMessages();
        hours(1);
        assertThat(gc.created()).hasSize(1);
        act("delete");

        assertThat(gc.applications()).isEmpty();
    }

    private void hourly(String spec) {
        assertThat(gc.apply(TeamManifests.schedule("s", "@hourly", "", spec)).faults())
                .isEmpty();
    }

    private void hours(int hours) {
        gc.pass(Duration.ofHours(hours));
    }

    private void endAll(Reason reason) {
        List.copyOf(gc.drivers.keySet()).forEach(name -> gc.end(name, reason));
    }

    private RequestAnswered act(String action) {
        return gc.act(ScheduleStatus.KIND, "s", action, null);
    }

    private RequestAnswered backfill(String parameters) {
        Map<String, String> parsed = new HashMap<>();
        Stream.of(parameters.split(" ")).map(pair -> pair.split("=")).forEach(pair -> parsed.put(pair[0], pair[1]));
        return gc.act(ScheduleStatus.KIND, "s", "backfill", parsed);
    }

    private ScheduleStatus status() {
        return gc.schedule("s");
    }

    /** The ticks that drivers were given, in order. */
    private List<Instant> ticks() {
        return gc.all(DriverOrder.RunDriver.class).stream()
                .filter(order -> !order.running())
                .map(order -> Instant.parse(order.workload().arguments().get(0)))
                .toList();
    }

    private static Instant at(String time) {
        return Instant.parse("2030-01-01T" + time + ":00Z");
    }
}
