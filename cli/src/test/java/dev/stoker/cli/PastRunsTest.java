package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.api.Test;

class PastRunsTest extends CommandTestBase {
    private static ObjectNode removed() {
        return failed(3).put("uid", "0123456789").put("removedAt", "2025-03-01T03:06:00Z");
    }

    @Test
    void aListAsksByTimeAndReasonAndTellsRemovedRunsApart() {
        gateway.on("GET /applications", reply(200, "{\"items\":[" + removed() + "],\"position\":\"p\"}"));

        Run run = stoker("list", "--since", "12h", "--state", "FAILED", "--reason", "OutOfMemory");

        assertThat(gateway.requests.get(0).query())
                .contains("since=12h", "state=FAILED", "reason=OutOfMemory")
                .doesNotContain("removed");
        assertThat(run.out()).contains("(removed, --uid 01234567) The driver ran out of memory.");
    }

    @Test
    void theStatusOfARemovedRunIsStillRefusedButPointedTo() {
        gateway.on("GET /applications/default/etl", problem(404, "There is none."), reply(200, removed()));

        assertThat(stoker("status", "etl"))
                .isEqualTo(
                        new Run(
                                4,
                                "",
                                "error: There is none. It was removed. See its last run with: stoker status --removed default/etl\n"));
        assertThat(stoker("status", "--removed", "etl").out())
                .contains("Removed:      2025-03-01 03:06:00", "heap space");
    }

    @Test
    void soAreItsEvents() {
        gateway.on("GET /applications/default/etl/events", problem(404, "There is none."));
        gateway.on("GET /applications/default/etl", reply(200, removed()));

        Run run = stoker("events", "etl");

        assertThat(run.exit()).isEqualTo(4);
        assertThat(run.err()).contains("stoker status --removed default/etl");
    }

    @Test
    void aCertainCauseNeedsNoTailAndLostExecutorsAreListed() {
        ObjectNode status = removed();
        ((ObjectNode) status.at("/attempts/0")).setAll(json("""
                {"error": {"type": "KeyError", "message": "x"}, "usage": {"coreHours": 0.012345, "memoryGibHours": 1234.5},
                 "executorExits": [{"podName": "exec-1", "at": "2025-03-01T03:04:00Z", "reason": "OutOfMemory", "exitCode": 52, "message": "full"}]}"""));
        gateway.on("GET /applications/default/etl", reply(200, status));

        assertThat(stoker("status", "--uid", "0123", "etl").out())
                .containsPattern("0.0123 +1235 +OutOfMemory")
                .containsPattern("exec-1 +2025-03-01 03:04:00 +OutOfMemory +52 +full")
                .doesNotContain("heap space");
    }

    @Test
    void usageHasATotalAndSaysWhatItLeavesOut() {
        gateway.on("GET /usage", reply(200, """
                {"items": [{"group": "ads", "applications": 2, "coreHours": 10.5, "memoryGibHours": 21}, {"applications": 1, "coreHours": 1, "memoryGibHours": 2}],
                 "groups": 2, "total": {"applications": 3, "coreHours": 11.5, "memoryGibHours": 23}, "completeSince": "2025-01-30T03:10:00Z"}"""));

        assertThat(stoker("usage", "--by", "label:team"))
                .isEqualTo(new Run(
                        0, """
                TEAM     APPLICATIONS   CORE-HOURS   MEMORY-GIB-HOURS
                ads      2              10.5         21
                (none)   1              1            2
                TOTAL    3              11.5         23
                """, "Applications that were removed before 2025-01-30 03:10:00 are not counted.\n"));
    }
}
