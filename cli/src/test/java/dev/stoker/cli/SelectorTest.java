package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.event;
import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectorTest extends CommandTestBase {
    private static final String LIST = "GET /applications";

    @Test
    void itCountsAsksAndActsOnEveryPage() {
        gateway.on(
                LIST,
                page("c1", app("a", "RUNNING"), app("done", "FAILED")),
                page(null, app("b", "STARTING")),
                page(null, app("a", "RUNNING")),
                page(null, app("b", "RUNNING")));
        stops("a", "b");
        typed = true;
        input = "Yes\n";

        Run run = stoker("stop", "-l", "team=ads");

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(run.err())
                .containsSubsequence(
                        "3 applications match in the namespace default. Leaving out 1",
                        "RUNNING",
                        "STARTING",
                        "Really stop 2 applications? [y/N]",
                        "taken for 2 of 2");
        assertThat(run.out()).isEqualTo("default/a is STOPPING\ndefault/b is STOPPING\n");
        assertThat(gateway.requests(LIST).get(1).query())
                .isEqualTo("namespace=default&label=team=ads&limit=500&cursor=c1");
    }

    @ParameterizedTest
    @CsvSource({"true,n,Not confirmed", "true,' ',Not confirmed", "false,yes,Add --yes to delete 1 application"})
    void withoutAYesFromAPersonNothingIsDone(boolean terminal, String answer, String said) {
        gateway.on(LIST, page(null, app("a", "RUNNING")));
        typed = terminal;
        input = answer;

        Run run = stoker("delete", "-l", "team=ads");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains(said);
        assertThat(writes()).isEmpty();
    }

    @Test
    void onlyWhatWasConfirmedIsActedOn() {
        gateway.on(
                LIST,
                page(null, app("replaced", "RUNNING"), app("gone", "RUNNING"), app("same", "RUNNING")),
                page(null, app("replaced", "RUNNING").put("uid", "another")),
                page(null),
                page(null, app("same", "RUNNING")));
        stops("replaced", "gone", "same");

        Run run = stoker("stop", "-A", "-l", "team=ads", "--yes");

        assertThat(writes()).containsExactly("POST /applications/default/same/stop");
        assertThat(run.err())
                .contains("default/replaced is left alone", "default/gone is left alone", "taken for 1 of 3");
        assertThat(gateway.requests(LIST).get(0).query()).doesNotContain("namespace");
    }

    @Test
    void aRefusalIsNamedStopsNoOtherAndSetsTheExitCode() {
        gateway.on(LIST, page(null, app("a", "RUNNING"), app("b", "RUNNING")));
        gateway.on("POST /applications/default/a/stop", problem(403, "You may not"));
        stops("b");

        Run run = stoker("stop", "-l", "team", "-y", "-o", "json");

        assertThat(run.exit()).isEqualTo(4);
        assertThat(run.err()).contains("error: default/a: You may not.", "taken for 1 of 2");
        assertThat(run.out().lines()).singleElement().asString().contains("\"name\":\"b\"");
    }

    @ParameterizedTest
    @CsvSource({"stop,running suspended", "suspend,running", "resume,suspended", "restart,running suspended failed"})
    void anActionLeavesOutWhatItDoesNotApplyTo(String action, String names) {
        gateway.on(LIST, page(null, app("running", "RUNNING"), app("suspended", "SUSPENDED"), app("failed", "FAILED")));
        input = "no terminal";

        assertThat(stoker(action, "-l", "team").err().lines().filter(line -> line.startsWith("default ")))
                .map(row -> row.split(" +", -1)[1])
                .containsExactly(names.split(" ", -1));
    }

    @Test
    void noMatchIsNotFoundAndNothingToDoIsSuccess() {
        gateway.on(LIST, page(null));
        assertThat(stoker("wait", "-l", "team=ad").exit()).isEqualTo(4);
        assertThat(stoker("delete", "-l", "team=ad", "-y").err())
                .contains("No application matches in the namespace default", "-A");
        assertThat(stoker("delete", "-l", "team=ad", "--ignore-not-found").exit())
                .isZero();

        gateway.on(LIST, page(null, app("a", "SUCCEEDED")));
        assertThat(stoker("stop", "-l", "team=ads").exit()).isZero();
        assertThat(writes()).isEmpty();
    }

    @Test
    void moreThanTheLimitIsRefusedWhole() {
        gateway.on(
                LIST,
                page(
                        "more",
                        IntStream.range(0, 500)
                                .mapToObj(i -> app("a" + i, "RUNNING"))
                                .toArray(ObjectNode[]::new)));

        Run run = stoker("delete", "-l", "team", "--yes");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("More than 1000 applications match", "Narrow it");
        assertThat(writes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -y               | Name the applications
            -y;-l;           | -l is empty
            -y;-l;team=ads,  | empty term
            -y;-l;team;-n;   | -n is empty
            -l;a;--search;   | --search or --reason is empty
            -l;a;--reason;   | --search or --reason is empty
            etl;-l;team      | either names or -l
            etl;-A           | go with -l
            -l;team;-A;-n;x  | contradict
            """)
    void aDoubtfulChoiceAsksNoServer(String arguments, String said) {
        Run run = stoker(("delete;" + arguments).split(";", -1));

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains(said);
        assertThat(gateway.requests).isEmpty();
    }

    @Test
    void oneWatchServesAWaitForAllAndTheFirstFailureSetsTheExitCode() {
        gateway.on(LIST, page(null, app("a", "RUNNING"), app("b", "RUNNING"), app("c", "SUCCEEDED")));
        gateway.on(
                WATCH,
                gateway.stream(
                        SYNCED,
                        event("status", app("newcomer", "RUNNING")),
                        event("status", app("b", "FAILED").put("revision", 2)),
                        event("status", app("a", "SUCCEEDED").put("revision", 2))));

        Run run = stoker("wait", "-l", "team", "-o", "json");

        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.out().lines())
                .map(line -> json(line).get("state").asText())
                .containsExactly("SUCCEEDED", "FAILED", "SUCCEEDED");
        assertThat(gateway.requests(WATCH))
                .map(request -> request.header("Last-Event-ID"))
                .containsExactly("5-1");
    }

    @Test
    void aWaitNoticesRemovalsAlsoAcrossAResetAndEndsWhenTheWatchIsRefused() {
        gateway.on(LIST, page(null, app("a", "RUNNING"), app("b", "RUNNING"), app("c", "RUNNING")));
        gateway.on(
                WATCH,
                gateway.stream(
                        event("removed", app("a", "RUNNING")),
                        event("reset", "{}"),
                        event("status", app("b", "RUNNING").put("uid", "another")),
                        SYNCED),
                problem(403, "No right to watch"));

        Run run = stoker("wait", "-l", "team");

        assertThat(run.exit()).isEqualTo(3);
        assertThat(run.err()).contains("default/a was removed", "default/b was removed", "default/c was removed");
        assertThat(stoker("wait", "-l", "team").exit()).isEqualTo(4);
    }

    private void stops(String... names) {
        for (String name : names) {
            gateway.on(
                    "POST /applications/default/" + name + "/stop",
                    reply(200, app(name, "STOPPING").put("result", "DONE")));
        }
    }

    private Stream<String> writes() {
        return gateway.requests.stream().map(FakeGateway.Request::route).filter(route -> !route.startsWith("GET"));
    }

    private static ObjectNode app(String name, String state) {
        return status(state, 1).put("name", name).put("uid", "uid-" + name);
    }

    private static FakeGateway.Reply page(@Nullable String next, ObjectNode... items) {
        ObjectNode page = json("{\"position\": \"5-1\"}").put("next", next);
        page.putArray("items").addAll(List.of(items));
        return reply(200, page);
    }
}
