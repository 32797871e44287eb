package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.event;
import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ScheduleStatus;
import org.junit.jupiter.api.Test;

/** {@code stoker queue}, and what the commands for applications say of queues. */
class QueueCommandsTest extends CommandTestBase {
    private static final String LIST = "GET /applications";
    private static final String ONE = "GET /queues/default/small";

    @Test
    void theListShowsUseAgainstLimits() {
        gateway.on("GET /queues", reply(200, listOf(queue())));

        assertThat(stoker("queue", "ls").out()).containsPattern("small +1/1 +1.5 +1792Mi/4Gi +30 +28d +It is full.");
    }

    @Test
    void theStatusShowsWhoRunsAndTheFirstThatWait() {
        ObjectNode running = waiting(1, 1).put("name", "first").put("state", "RUNNING");
        running.withObject("/queue").put("admittedAt", "2025-03-01T03:08:00Z").remove("position");
        gateway.on(ONE, reply(200, queue()));
        gateway.on(LIST, reply(200, listOf(running)), reply(200, listOf(waiting(1, 1))));

        assertThat(stoker("queue", "status", "small").out())
                .contains("Running:      1 of 1", "Memory:       1792Mi of 4Gi")
                .containsPattern("RUNNING +first +5 +2 +896Mi +2m")
                .contains("Waiting (the first 1; stoker list --limit 0 --queue default/small shows all)")
                .containsPattern("1 +etl +5 +2 +896Mi +10m");
        assertThat(gateway.requests(LIST).get(1).query()).contains("queue=small&waiting=true&namespace=default");
    }

    @Test
    void someoneWhoMayNotListApplicationsStillSeesTheQueue() {
        gateway.on(ONE, reply(200, queue()));
        gateway.on(LIST, problem(403, "You may not list them."));

        Run run = stoker("queue", "status", "small");

        assertThat(run.exit()).isZero();
        assertThat(run.out()).contains("1 of 1");
        assertThat(run.err()).contains("Its applications are not shown: You may not list them.");
    }

    @Test
    void anApplicationThatWaitsShowsItsPlaceInStatusAndList() {
        gateway.on(LIST, reply(200, listOf(waiting(1, 3))));
        gateway.on(LIST + "/default/etl", reply(200, waiting(1, 3)));
        gateway.on(LIST + "/default/etl/events", reply(200, listOf()));

        assertThat(stoker("status", "etl").out())
                .contains(
                        "small, waiting for 10m at place 3; priority 5, counts as 2 CPU and 896Mi", "It lacks memory.");
        assertThat(stoker("list").out()).contains("(place 3) It lacks memory.");
    }

    @Test
    void aWaitTellsEachNewPlaceAndAFailureBeforeAnyAttempt() {
        ObjectNode refused = status("FAILED", 3).put("attempt", 0).put("message", "It can never fit.");
        gateway.on(SUBMIT, reply(201, waiting(1, 2).put("result", "CREATED")));
        gateway.on(WATCH, gateway.stream(event("status", waiting(2, 1)), event("status", refused)));
        input = manifest("etl");

        Run run = stoker("submit", "--follow");

        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.err())
                .containsSubsequence("place 2", "place 1", "FAILED", "It can never fit.")
                .doesNotContain("attempt");
    }

    @Test
    void theEmptyLogOfAnApplicationThatHasHadNoDriverSaysWhy() {
        gateway.on(LIST + "/default/etl/logs", reply(200, ""));
        gateway.on(LIST + "/default/etl", reply(200, waiting(1, 3)));

        assertThat(stoker("logs", "etl").err()).contains("has had no driver. It lacks memory.");
    }

    @Test
    void aListIsNarrowedToAQueueOrAScheduleOfOneNamespace() {
        gateway.on(LIST, reply(200, listOf()));

        stoker("list", "--queue", "etl/small", "--schedule", "etl/nightly", "-l", "team=ads");

        assertThat(gateway.requests(LIST).get(0).query())
                .contains("queue=small", "namespace=etl", "label=team=ads," + ScheduleStatus.LABEL + "=nightly");
        assertThat(stoker("list", "--queue", "small", "-A").exit()).isEqualTo(2);
        assertThat(stoker("list", "--queue", "a/small", "--schedule", "b/nightly")
                        .exit())
                .isEqualTo(2);
    }

    private static ObjectNode waiting(int revision, int position) {
        ObjectNode status = status("ACCEPTED", revision).put("attempt", 0).put("message", "It lacks memory.");
        return status.set("queue", json("""
                {"name": "small", "priority": 5, "since": "2025-03-01T03:00:00Z",
                 "charge": {"cpuMillis": 2000, "memoryBytes": 939524096}}""").put("position", position));
    }
}
