package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.cutAfter;
import static dev.stoker.cli.FakeGateway.event;
import static dev.stoker.cli.FakeGateway.problem;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TransitionsTest extends CommandTestBase {
    private static final String TRANSITIONS = "GET /transitions";

    @BeforeEach
    void sendOneAndThenForgetThePosition() {
        String failure = event("transition", json("""
                {"namespace": "default", "name": "etl", "at": "2025-03-01T03:05:00Z", "state": "FAILED",
                 "reason": "OutOfMemory", "message": "Too big."}"""));
        gateway.on(TRANSITIONS, cutAfter("id: a.1-7\n" + failure + SYNCED), problem(410, "Too old"));
    }

    @Test
    void itResumesAfterTheLastOneAndEndsWhereItWouldMissSome() {
        Run run = stoker("transitions", "--state", "failed");

        assertThat(run.out()).matches("2025-03-01 03:05:00  default/etl  FAILED +Too big. \\(OutOfMemory\\)\n");
        assertThat(gateway.requests(TRANSITIONS).get(1).header("Last-Event-ID")).isEqualTo("a.1-7");
        assertThat(run.exit()).isEqualTo(4);
        assertThat(run.err()).contains("Too old.", "leave --after out");
    }

    @Test
    void aScriptGetsTheIdToGoOnAfter() {
        Run run = stoker("transitions", "-o", "json", "--after", "a.1-3");

        assertThat(json(run.out()).get("id").asText()).isEqualTo("a.1-7");
        assertThat(gateway.requests(TRANSITIONS).get(0).header("Last-Event-ID")).isEqualTo("a.1-3");
        assertThat(stoker("transitions", "--after", "").exit()).isEqualTo(2);
    }
}
