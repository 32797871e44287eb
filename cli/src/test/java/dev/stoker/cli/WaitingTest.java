package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.cutAfter;
import static dev.stoker.cli.FakeGateway.event;
import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.cli.FakeGateway.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaitingTest extends CommandTestBase {
    private static final String LOGS = "GET /applications/default/etl/logs";
    private static final String REMOVED = event("removed", "{\"namespace\":\"default\",\"name\":\"etl\"}");

    @ParameterizedTest
    @CsvSource({"SUCCEEDED,0", "FAILED,1", "STOPPED,3"})
    void theExitCodeIsTheOutcome(String state, int exit) {
        gateway.on(WATCH, gateway.stream(change("RUNNING", 2), SYNCED, ": alive\n\n", change(state, 3)));

        Run run = stoker("wait", "etl");

        assertThat(run.exit()).isEqualTo(exit);
        assertThat(run.err()).containsSubsequence("RUNNING", state);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void aFailureShowsItsReasonAndTheLastLogLines() {
        gateway.on(SUBMIT, created());
        gateway.on(WATCH, gateway.stream(event("status", failed(2))));

        Run run = submit("--wait");

        assertThat(run.err()).containsSubsequence("heap space", "FAILED", "The driver ran out of memory.");
    }

    @Test
    void anAttemptThatHasNotBegunIsNeverInThePast() {
        String overdue = event("status", status("RESTARTING", 2).put("nextAttemptAt", "2025-03-01T03:09:59Z"));
        gateway.on(WATCH, gateway.stream(overdue, SYNCED, change("SUCCEEDED", 3)));

        assertThat(stoker("wait", "etl").err()).contains("(next attempt due now)");
    }

    @Test
    void resumesABrokenWatchWhereItBroke() {
        gateway.on(
                WATCH,
                cutAfter("id: 7\n" + change("RUNNING", 2) + SYNCED + "event: status\ndata: {\"na"),
                problem(503, "Rebuilding"),
                gateway.stream(SYNCED, change("SUCCEEDED", 3)));

        assertThat(stoker("wait", "etl").exit()).isZero();
        assertThat(gateway.requests(WATCH).get(2).header("Last-Event-ID")).isEqualTo("7");
    }

    @Test
    void aReplicaThatLagsIsNeitherARemovalNorAnOutcome() {
        gateway.on("POST /applications/default/etl/restart", reply(200, status("ACCEPTED", 9)));
        gateway.on(
                WATCH,
                gateway.stream(SYNCED),
                gateway.stream(event("status", failed(8)), SYNCED, change("SUCCEEDED", 12)));

        assertThat(stoker("restart", "etl", "--wait").exit()).isZero();
    }

    @Test
    void anApplicationThatIsRemovedOrReplacedHasNotSucceeded() {
        String successor = event("status", status("SUCCEEDED", 5).put("uid", "u2"));
        gateway.on(
                WATCH,
                gateway.stream(change("RUNNING", 2), SYNCED, REMOVED),
                gateway.stream(change("RUNNING", 2), SYNCED, successor));

        assertThat(stoker("wait", "etl").exit()).isEqualTo(3);
        assertThat(stoker("wait", "etl").err()).contains("removed before its end");
    }

    @Test
    void doesNotWaitForAnApplicationThatNeverWas() {
        gateway.on(WATCH, gateway.stream(SYNCED));

        assertThat(stoker("wait", "etl").exit()).isEqualTo(4);
    }

    @Test
    void waitsForAnotherStateOrUntilTheTimeIsUp() {
        gateway.on(WATCH, gateway.stream(change("RUNNING", 2), SYNCED));

        assertThat(stoker("wait", "etl", "--for", "running", "-o", "yaml").out())
                .contains("state: RUNNING");
        Run late = stoker("wait", "etl", "--timeout", "0.2s");
        assertThat(late.exit()).isEqualTo(124);
        assertThat(late.err()).contains("stoker stop default/etl");
    }

    @Test
    void asksAgainUnderTheSameIdUntilAStoredRequestIsDecided() {
        gateway.on(
                SUBMIT, reply(202, "{\"result\":\"PENDING\",\"namespace\":\"default\",\"name\":\"etl\"}"), created());
        gateway.on(WATCH, gateway.stream(change("SUCCEEDED", 2)));

        assertThat(submit("--wait").exit()).isZero();
        assertThat(gateway.requests(SUBMIT))
                .extracting(request -> request.header("Stoker-Request-Id"))
                .containsExactly("request-1", "request-1");
    }

    @Test
    void followPrintsTheLogOfEachAttemptAndNothingElseOnStandardOutput() {
        gateway.on(SUBMIT, created());
        gateway.on(WATCH, gateway.stream(event("status", status("SUCCEEDED", 6).put("attempt", 2))));
        gateway.on(LOGS, reply(200, "first try\n"), reply(200, "second try\n"));

        Run run = submit("--follow");

        assertThat(run.exit()).isZero();
        assertThat(run.out()).isEqualTo("first try\nsecond try\n");
        assertThat(gateway.requests(LOGS))
                .extracting(Request::query)
                .containsExactly("follow=true&attempt=1", "follow=true&attempt=2");
    }

    @Test
    void aForbiddenLogDoesNotChangeTheOutcome() {
        gateway.on(SUBMIT, created());
        gateway.on(WATCH, gateway.stream(change("SUCCEEDED", 2)));
        gateway.on(LOGS, problem(403, "No right to pods/log"));

        Run run = submit("--follow");

        assertThat(run.exit()).isZero();
        assertThat(run.err()).contains("No right to pods/log");
    }

    @Test
    void aFollowedLogGoesOnAfterABreakAndAnotherFails() {
        gateway.on(LOGS, cutAfter("one\n"), reply(200, "two\n"), cutAfter("one\n"));

        Run run = stoker("logs", "-f", "etl");

        assertThat(run.out()).isEqualTo("one\ntwo\n");
        assertThat(run.err()).contains("The log broke off");
        assertThat(gateway.requests(LOGS).get(1).query()).isEqualTo("follow=true&tail=0");
        assertThat(stoker("logs", "etl").exit()).isEqualTo(5);
    }

    @Test
    void stopAndDeleteSucceedOnceTheyAreDone() {
        gateway.on("POST /applications/default/etl/stop", reply(200, status("STOPPING", 3)));
        gateway.on(
                "DELETE /applications/default/etl",
                reply(200, status("STOPPING", 3).put("deleting", true)));
        gateway.on(WATCH, gateway.stream(change("STOPPED", 4), SYNCED, REMOVED));

        assertThat(stoker("stop", "etl", "--wait").exit()).isZero();
        Run delete = stoker("delete", "etl", "--wait", "--force");
        assertThat(delete.exit()).isZero();
        assertThat(delete.err()).contains("default/etl is removed.");
        assertThat(gateway.requests("DELETE /applications/default/etl").get(0).query())
                .isEqualTo("force=true");
    }

    private Run submit(String flag) {
        return stoker("submit", file("etl.yaml", manifest("etl")), flag);
    }

    private static String change(String state, int revision) {
        return event("status", status(state, revision));
    }
}
