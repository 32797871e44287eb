package dev.stoker.gc.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchedulesTest extends ScheduleFixture {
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
                .isEqualTo(
                        Stream.of(expected.split(" ")).map(ScheduleFixture::at).toList());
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
}
