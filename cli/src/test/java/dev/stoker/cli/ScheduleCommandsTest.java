package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.event;
import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ScheduleStatus;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ScheduleCommandsTest extends CommandTestBase {
    private static final String ONE = "/schedules/default/nightly";
    private static final String RUN = "POST " + ONE + "/run";
    private static final String BACKFILL = "POST " + ONE + "/backfill";
    private static final String WATCH_SCHEDULES = "GET /watch/schedules";
    private static final String FIND_RUN = "GET /applications/default/etl";

    @Test
    void theListShowsTheNextAndTheLastRunWhereverTheNamespaceIsGiven() {
        gateway.on("GET /schedules", reply(200, listOf(withRun(schedule(1), "SCHEDULE", "FAILED", "u1"))));

        Run run = stoker("-n", "default", "schedule", "list");

        assertThat(run.out())
                .containsPattern("nightly +0 2 \\* \\* \\* +Europe/Berlin +in 21h50m +0 +2 +FAILED 10m ago +28d");
        assertThat(gateway.requests.get(0).query()).contains("namespace=default");
    }

    @Test
    void theStatusShowsTimesInTheSchedulesZoneWithItsRunsAndBackfill() {
        ObjectNode schedule = withRun(backfilling(1, 2, 1, 0), "SCHEDULE", "FAILED", "u1");
        schedule.withObject("/status/runs/0").put("durationMillis", 95_000).put("message", "Out of memory.");
        gateway.on("GET " + ONE, reply(200, schedule));
        gateway.on("GET " + ONE + "/events", reply(200, listOf()));

        assertThat(stoker("schedule", "status", "nightly").out())
                .contains("Next runs:    2025-03-02 02:00:00 (in 21h50m), 2025-03-03 02:00:00", "Missed ticks: 2")
                .contains(
                        "3 ticks from 2025-01-01 00:00:00 to 2025-01-03 12:00:00",
                        "1 of 3 ticks done: 1 succeeded, 1 active")
                .containsPattern("2025-03-01 02:00:00 +etl +schedule +FAILED +1m35s +Out of memory.");
    }

    @Test
    void aRunIsRequestedOnceThroughALostAnswerAndFollowedToItsOutcome() {
        gateway.on(RUN, problem(503, "Busy"), done(withRun(schedule(1), "MANUAL", "ACCEPTED", null)));
        gateway.on(WATCH_SCHEDULES, gateway.stream(event("status", withRun(schedule(2), "MANUAL", "ACCEPTED", "u1"))));
        gateway.on(FIND_RUN, problem(404, "Not here yet"), reply(200, status("ACCEPTED", 1)));
        gateway.on(WATCH, gateway.stream(event("status", failed(2))));

        Run run = stoker("schedule", "run", "nightly", "--wait");

        assertThat(run.exit()).as(run.err()).isEqualTo(1);
        assertThat(run.out()).isEqualTo("default/etl started\n");
        assertThat(run.err()).contains("The driver ran out of memory.");
        assertThat(gateway.requests(RUN))
                .extracting(request -> request.header("Stoker-Request-Id"))
                .containsExactly("request-1", "request-1");
    }

    @Test
    void aRunThatTheHistoryLimitRemovesAtItsEndStillGivesItsOutcome() {
        ObjectNode running = status("RUNNING", 1);
        running.putObject("labels").put(ScheduleStatus.LABEL, "nightly");
        gateway.on(RUN, done(withRun(schedule(1), "MANUAL", "RUNNING", "u1")));
        gateway.on(FIND_RUN, reply(200, running), reply(200, status("SUCCEEDED", 2)));
        gateway.on(WATCH, gateway.stream(event("status", running), event("removed", running)));

        Run run = stoker("schedule", "run", "nightly", "--wait");

        assertThat(run.exit()).as(run.err()).isZero();
    }

    @Test
    void aRunThatIsNeverCreatedFailsTheWait() {
        gateway.on(RUN, done(withRun(schedule(1), "MANUAL", "FAILED", null)));

        Run run = stoker("schedule", "run", "nightly", "--wait");

        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.err()).contains("default/etl was never created");
    }

    @Test
    void aBackfillTellsItsTicksAndThatItGoesOn() {
        gateway.on(BACKFILL, done(backfilling(1, 2, 0, 0).put("message", "It has 3 ticks.")));

        Run run = backfill("--parallel", "2", "--again");

        assertThat(run.exit()).isZero();
        assertThat(run.out()).isEqualTo("schedule default/nightly: It has 3 ticks.\n");
        assertThat(run.err()).contains("goes on without this command");
        assertThat(gateway.requests(BACKFILL).get(0).query())
                .isEqualTo("from=2025-01-01&to=2025-01-03T12:00:00+01:00&parallel=2&again=true");
    }

    @Test
    void theWaitForABackfillShowsItsProgressAndFailsIfARunDid() {
        gateway.on(BACKFILL, done(backfilling(1, 2, 0, 0)));
        gateway.on(
                WATCH_SCHEDULES,
                gateway.stream(
                        event("status", withRun(backfilling(2, 3, 0, 1), "BACKFILL", "FAILED", "u1")),
                        event("status", finished(withRun(backfilling(3, 3, 2, 1), "BACKFILL", "FAILED", "u1")))));

        Run run = backfill("--wait");

        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.err())
                .containsSubsequence("0 of 3 ticks done", "1 of 3 ticks done: 1 failed, 2 active", "3 of 3 ticks done")
                .containsOnlyOnce("default/etl  FAILED");
    }

    @Test
    void aCancelledBackfillEndsAnothersWaitAsStoppedAndItsOwnAsDone() {
        ObjectNode cancelled = finished(backfilling(2, 2, 2, 0));
        cancelled.withObject("/status/backfill").put("cancelled", true);
        gateway.on("GET " + ONE, reply(200, backfilling(1, 2, 0, 0)));
        gateway.on("POST " + ONE + "/cancel-backfill", done(backfilling(1, 2, 0, 0)));
        gateway.on(WATCH_SCHEDULES, gateway.stream(event("status", cancelled)));

        assertThat(stoker("schedule", "backfill", "nightly", "--wait").exit()).isEqualTo(3);
        assertThat(stoker("schedule", "backfill", "nightly", "--cancel", "--wait")
                        .exit())
                .isZero();
    }

    @Test
    void aTimeoutLeavesTheBackfillGoing() {
        gateway.on(BACKFILL, done(backfilling(1, 2, 0, 0)));
        gateway.on(WATCH_SCHEDULES, gateway.stream());

        assertThat(backfill("--wait", "--timeout", "0.1s").exit()).isEqualTo(124);
        assertThat(gateway.requests("POST " + ONE + "/cancel-backfill")).isEmpty();
    }

    @Test
    void aFaultyBackfillIsToldByItsOption() {
        gateway.on(BACKFILL, reply(400, """
                {"detail": "from: no time", "errors": [{"field": "from", "message": "no time"}]}"""));

        assertThat(backfill()).isEqualTo(new Run(2, "", "error: --from: no time\n"));
        assertThat(backfill("--cancel").err()).contains("--cancel ends the current backfill");
        assertThat(stoker("schedule", "backfill", "nightly", "--from", "2025-01-01")
                        .err())
                .contains("both --from and --to");
    }

    @Test
    void aRefusalForOneScheduleStopsNoOther() {
        gateway.on("POST /schedules/default/owned/suspend", problem(409, "Use kubectl."));
        gateway.on("POST " + ONE + "/suspend", done(schedule(2)));

        Run run = stoker("schedule", "suspend", "owned", "nightly");

        assertThat(run.exit()).isEqualTo(4);
        assertThat(run.err()).contains("default/owned: Use kubectl.");
        assertThat(run.out()).startsWith("schedule default/nightly is suspended");
    }

    @Test
    void aDeletionIsAwaitedUntilTheScheduleIsGone() {
        gateway.on("DELETE " + ONE, done(schedule(2).put("deleting", true)));
        gateway.on(WATCH_SCHEDULES, gateway.stream(event("removed", schedule(2))));

        assertThat(stoker("schedule", "delete", "nightly", "--wait"))
                .isEqualTo(new Run(
                        0, "schedule default/nightly is being deleted\n", "schedule default/nightly is removed.\n"));
    }

    private Run backfill(String... options) {
        return stoker(Stream.concat(
                        Stream.of(
                                "schedule",
                                "backfill",
                                "nightly",
                                "--from",
                                "2025-01-01",
                                "--to",
                                "2025-01-03T12:00:00+01:00"),
                        Stream.of(options))
                .toArray(String[]::new));
    }

    private static FakeGateway.Reply done(ObjectNode schedule) {
        return reply(200, schedule.put("result", "DONE"));
    }

    private static ObjectNode withRun(ObjectNode schedule, String cause, String state, @Nullable String uid) {
        schedule.withArray("/status/runs")
                .add(json("""
                {"name": "etl", "scheduledAt": "2025-03-01T01:00:00Z", "createdAt": "2025-03-01T03:00:00Z"}""").put("cause", cause).put("state", state).put("uid", uid));
        return schedule;
    }

    private static ObjectNode backfilling(int revision, int started, int succeeded, int failed) {
        ObjectNode schedule = schedule(revision);
        schedule.withObject("/status")
                .set(
                        "backfill",
                        json("""
                {"from": "2024-12-31T23:00:00Z", "to": "2025-01-03T11:00:00Z", "parallel": 2, "ticks": 3,
                 "requestedAt": "2025-03-01T03:00:00Z"}""")
                                .put("started", started)
                                .put("succeeded", succeeded)
                                .put("failed", failed));
        return schedule;
    }

    private static ObjectNode finished(ObjectNode schedule) {
        schedule.withObject("/status/backfill").put("finishedAt", "2025-03-01T03:05:00Z");
        return schedule;
    }
}
