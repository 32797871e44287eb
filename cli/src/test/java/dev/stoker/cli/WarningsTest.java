package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WarningsTest extends CommandTestBase {
    private static final String TYPO = """
            "warnings": ["spec.x: unknown"], "warningDetails": [{"field": "spec.x", "message": "unknown", "line": 3}]""";
    private static final String DRY_RUN = "{\"namespace\": \"default\", \"name\": \"etl\", %s}";

    @BeforeEach
    void pipeAManifest() {
        input = "kind: ConfigMap\n---\n" + manifest("etl");
    }

    @Test
    void warningsStandBesideARefusalInTheOrderOfTheLines() {
        gateway.on(SUBMIT, reply(400, """
                {"title": "Bad Request", "errors": [{"field": "spec.y", "message": "wrong", "line": 9}], %s}""".formatted(TYPO)));

        assertThat(stoker("submit").err())
                .endsWith("warning: <stdin>:4: spec.x: unknown\nerror: <stdin>:10: spec.y: wrong\n");
    }

    @Test
    void strictRunsNothingThatHasAWarningAlsoOnAnOlderServer() {
        gateway.on(
                SUBMIT,
                reply(200, DRY_RUN.formatted(TYPO)),
                reply(200, DRY_RUN.formatted("\"warnings\": [\"spec.x: old\"]")));

        Run run = stoker("submit", "--strict");
        Run older = stoker("submit", "--strict");

        assertThat(List.of(run.exit(), older.exit())).containsOnly(2);
        assertThat(run.err()).contains("warning: <stdin>:4: spec.x: unknown", "fails --strict, so it was not sent");
        assertThat(older.err()).contains("warning: <stdin>:2: spec.x: old");
        assertThat(gateway.requests).map(FakeGateway.Request::query).containsOnly("dryRun=true");
    }

    @Test
    void theTextFromAnOlderServerStillGetsItsLine() {
        input = manifest("etl") + "    corse: 1\n";
        String text = json(stoker("validate", "-o", "json").out())
                .at("/findings/0/message")
                .asText();
        ObjectNode answer = status("ACCEPTED", 1);
        answer.putArray("warnings").add("spec.driver.corse: " + text);
        gateway.on(SUBMIT, reply(201, answer));

        assertThat(stoker("submit").err()).startsWith("warning: <stdin>:13: spec.driver.corse: ");
    }

    @Test
    void strictRunsWhatHasNone() {
        gateway.on(SUBMIT, reply(200, DRY_RUN.formatted("\"warnings\": []")), created());

        assertThat(stoker("submit", "--strict").out()).isEqualTo("default/etl created\n");
    }

    @Test
    void aDryRunSaysThatTheNameIsTakenAndThatItDoesNotWait() {
        gateway.on(SUBMIT, reply(200, DRY_RUN.formatted("\"exists\": true")));

        Run run = stoker("submit", "--dry-run", "--wait");

        assertThat(run.exit()).isZero();
        assertThat(run.err()).contains("default/etl exists already", "stoker apply", "--wait is not used");
    }

    @Test
    void aWarningHeaderIsShownOnce() {
        FakeGateway.Reply warned = exchange -> {
            exchange.getResponseHeaders().add("Warning", "299 - \"ignored \\\"since\\\"\"");
            created().send(exchange);
        };
        gateway.on(SUBMIT, warned);
        input = manifest("a") + "---\n" + manifest("b");

        assertThat(stoker("submit").err()).isEqualTo("warning: The server says: ignored \"since\"\n");
    }
}
