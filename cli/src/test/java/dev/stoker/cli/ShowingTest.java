package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.cutAfter;
import static dev.stoker.cli.FakeGateway.event;
import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.FakeGateway.Request;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

class ShowingTest extends CommandTestBase {
    private static final String LIST = "GET /applications";
    private static final String STATUS = "GET /applications/default/etl";
    private static final String STEERING = "a\u001b[2J\u001b]0;title\u0007\b\u009b1A\u202eb";

    @BeforeEach
    void haveAHistory() {
        gateway.on(STATUS + "/events", reply(200, """
                {"items": [{"type": "ApplicationEvent", "namespace": "default", "name": "etl", "uid": "u1",
                  "at": "2025-03-01T03:00:00Z", "reason": "Submitted", "message": "Accepted.", "state": "ACCEPTED",
                  "attempt": 1, "user": "scheduler"}]}"""));
    }

    @Test
    void statusTellsWhyAnApplicationFailed() {
        gateway.on(STATUS, reply(200, failed(3)));

        assertThat(stoker("status", "etl").out()).isEqualTo("""
                Name:         etl
                Namespace:    default
                State:        FAILED (OutOfMemory)
                Why:          The driver ran out of memory.
                Submitted:    2025-03-01 03:00:00 (10m ago)
                Started:      2025-03-01 03:00:10 (9m50s ago)
                Finished:     2025-03-01 03:05:00 (5m ago)

                Attempts:
                  #   REQUESTED             WAITED   RAN     CORE-H   GIB-H   RESULT        EXIT   NODE   MESSAGE
                  1   2025-03-01 03:00:00   10s      4m50s   -        -       OutOfMemory   137    n1

                Events:
                  TIME                  ATTEMPT   EVENT       MESSAGE
                  2025-03-01 03:00:00   1         Submitted   Accepted. (scheduler)

                Last log lines of attempt 1:
                  reading
                  heap space
                """);
    }

    @Test
    void listAndStatusShowTheNameThatAnApplicationWasGiven() {
        gateway.on(LIST, page(failed(3).put("displayName", "Nightly Revenue"), "null"));
        gateway.on(STATUS, reply(200, failed(3).put("displayName", "Nightly Revenue")));

        assertThat(stoker("list").out()).contains("[Nightly Revenue] The driver ran out of memory.");
        assertThat(stoker("status", "etl").out()).contains("App name:     Nightly Revenue");
    }

    @Test
    void listJoinsPagesAndPassesItsFilters() {
        gateway.on(LIST, page(failed(3), "\"more\""), page(status("RUNNING", 2).put("name", "stream"), "null"));

        Run run = stoker("list", "-n", "default", "--state", "failed,running", "-l", "team=ads");

        assertThat(run.out()).isEqualTo("""
                NAMESPACE   NAME     STATE        ATTEMPT   EXECUTORS   AGE      RAN      MESSAGE
                default     etl      FAILED       1         -           10m      4m50s    The driver ran out of memory.
                default     stream   RUNNING      1         -           10m      -
                """);
        assertThat(gateway.requests)
                .extracting(Request::query)
                .containsExactly(
                        "namespace=default&state=FAILED,RUNNING&label=team=ads&limit=100",
                        "namespace=default&state=FAILED,RUNNING&label=team=ads&limit=99&cursor=more");
    }

    @Test
    void listSaysWhenItShowsOnlySomeOrNone() {
        gateway.on(LIST, page(failed(3), "\"more\""), page("", "null"));

        assertThat(stoker("list", "--limit", "1").err()).contains("--limit 0 shows all");
        assertThat(stoker("list").err()).contains("stoker submit");
    }

    @Test
    void aWatchedListGoesOnFromThePositionOfTheList() {
        gateway.on(LIST, page(status("RUNNING", 2), "null"));
        gateway.on(
                WATCH,
                cutAfter(event("status", failed(3)) + event("removed", "{\"namespace\":\"default\",\"name\":\"etl\"}")),
                problem(403, "The right was revoked"));

        Run run = stoker("list", "--watch");

        assertThat(run.out()).containsSubsequence("NAME", "RUNNING", "FAILED", "removed");
        assertThat(gateway.requests(WATCH).get(0).header("Last-Event-ID")).isEqualTo("p1");
    }

    @Test
    void noTextFromTheServerSteersTheTerminal() {
        ObjectNode hostile = failed(3).put("message", STEERING + "\rc");
        hostile.withObject("/attempts/0").put("logTail", STEERING);
        hostile.putObject("labels").put(STEERING, STEERING);
        gateway.on(STATUS, reply(200, hostile));
        gateway.on(LIST, page(hostile, "null"));
        gateway.on(WATCH, gateway.stream(event("status", hostile)));
        gateway.on(STATUS + "/logs", reply(200, "\u001b[31m" + STEERING));

        for (String line : new String[] {
            "status etl", "status etl -o json", "status etl -o yaml", "list", "wait etl", "logs etl", STEERING
        }) {
            Run run = stoker(line.split(" "));
            assertThat(run.out() + run.err()).as(line).isNotBlank().matches("[ -~\n]*");
        }
        assertThat(stoker("logs", "etl", "--raw").out()).endsWith(STEERING);
    }

    @Test
    void jsonAndYamlKeepEveryValueAlsoOfFieldsThatAreNew() {
        ObjectNode status = failed(3).put("message", STEERING).put("later", "3.10");
        gateway.on(STATUS, reply(200, status));

        assertThat(json(stoker("status", "etl", "-o", "json").out())).isEqualTo(status);
        assertThat(new Yaml()
                        .<Map<String, Object>>load(
                                stoker("get", "etl", "-o", "yaml").out()))
                .containsEntry("message", STEERING)
                .containsEntry("later", "3.10");
    }

    @Test
    void aTerminalGetsColour() {
        gateway.on(STATUS, reply(200, failed(3)));
        colour = true;

        assertThat(stoker("status", "etl").out()).contains("\u001b[31mFAILED\u001b[0m");
    }

    @Test
    void anActionGoesOnAfterANameThatIsNotFound() {
        gateway.on("POST /applications/ads/gone/suspend", problem(404, "There is no gone"));
        gateway.on("POST /applications/default/etl/suspend", reply(200, status("STOPPING", 3)));

        assertThat(stoker("suspend", "ads/gone", "etl"))
                .isEqualTo(new Run(4, "default/etl is STOPPING\n", "error: There is no gone.\n"));
        assertThat(stoker("suspend", "ads/gone", "--ignore-not-found").exit()).isZero();
    }

    private static FakeGateway.Reply page(Object item, String next) {
        return reply(200, "{\"items\": [" + item + "], \"next\": " + next + ", \"position\": \"p1\"}");
    }
}
