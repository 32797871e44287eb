package dev.stoker.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ArchivedApplication;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.events.Usage;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class HistoryApiTest extends GatewayFixture {
    private final Instant now = Instant.now();

    private Instant ago(int hours) {
        return now.minus(Duration.ofHours(hours));
    }

    /** A run that held one core and two GiB between those times. */
    private ApplicationStatus run(App app, Reason reason, int from, int to) {
        ApplicationStatus ended =
                reason == Reason.COMPLETED ? app.succeeded(true) : app.failed(State.FAILED, "the tail", true);
        Usage usage = new Usage(from - to, 2.0 * (from - to), null);
        Attempt attempt = ended.attempts()
                .get(0)
                .withRequestedAt(ago(from))
                .withStartedAt(ago(from))
                .withFinishedAt(ago(to))
                .withUsage(usage);
        return ended.withReason(reason)
                .withSubmittedAt(ago(from))
                .withFinishedAt(ago(to))
                .withAttempts(List.of(attempt))
                .withUsage(usage);
    }

    private void removed(ApplicationStatus last) {
        broker.append(
                Topic.EVENTS,
                last.key(),
                new ArchivedApplication(
                        namespace,
                        last.name(),
                        last.uid(),
                        last.withDriver(null).withRemovedAt(now)));
    }

    private List<String> listed(String query) {
        List<String> names = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = admin.get(
                            APPLICATIONS + "?limit=1&namespace=" + namespace + "&" + query + "&cursor=" + cursor)
                    .json(200);
            page.path("items")
                    .forEach(item -> names.add(item.path("name").asText() + (item.has("removedAt") ? "-" : "")));
            cursor = page.path("next").textValue();
        }
        return names;
    }

    private JsonNode usage(String query) {
        return admin.get("/api/v1/usage?namespace=" + namespace + "&" + query).json(200);
    }

    @Test
    void aListIsFilteredByTimeAndReasonAndThenHasRemovedRunsInTheirPlace() {
        ApplicationStatus leaving = run(new App(namespace, "leaving"), Reason.COMPLETED, 2, 1);
        broker.statuses(
                run(new App(namespace, "old"), Reason.OUT_OF_MEMORY, 30, 29),
                run(new App(namespace, "etl"), Reason.DRIVER_ERROR, 5, 4),
                leaving);
        removed(run(new App(namespace, "etl"), Reason.OUT_OF_MEMORY, 20, 10));
        removed(run(new App(namespace, "gone"), Reason.COMPLETED, 3, 2));
        removed(leaving);

        assertThat(listed("")).containsExactly("leaving", "etl", "old");
        assertThat(listed("removed")).containsExactly("leaving", "gone-", "etl", "etl-", "old");
        assertThat(listed("since=12h&state=FAILED")).containsExactly("etl", "etl-");
        assertThat(listed("since=12h&state=FAILED&removed=false")).containsExactly("etl");
        assertThat(listed("until=" + ago(6) + "&reason=outofmemory")).containsExactly("etl-", "old");
        String day = ago(3).toString().substring(0, 10);
        assertThat(listed("since=" + day + "&until=" + day)).as("a whole day").contains("gone-");
        assertThat(admin.get("/api/v1/counts?since=1d&namespace=" + namespace)
                        .json(200)
                        .path("FAILED")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    void aRemovedRunIsShownOnlyOnRequestAndUnderTheSameRights() {
        App app = new App(namespace, "etl");
        removed(run(app, Reason.DRIVER_ERROR, 2, 1));
        Client viewer = stranger.as(
                kubernetes.user(review -> review.path("resource").asText().equals("sparkapplications")));

        admin.get(path("etl")).problem(404);
        assertThat(admin.get(path("etl?removed=true")).body()).contains(app.uid, "the tail");
        assertThat(viewer.get(path("etl?removed=true")).body())
                .contains(app.uid)
                .doesNotContain("the tail");
        viewer.get(path("etl/logs")).problem(403);
        assertThat(stranger.as(kubernetes.member(namespace))
                        .get(APPLICATIONS + "?removed")
                        .body())
                .contains(app.uid);
        assertThat(stranger.as(kubernetes.member("other"))
                        .get(APPLICATIONS + "?removed")
                        .body())
                .doesNotContain(app.uid);
        stranger.as(kubernetes.member("other"))
                .get("/api/v1/usage?namespace=" + namespace)
                .problem(403);

        broker.statuses(new App(namespace, "etl").running());
        assertThat(admin.get(path("etl?uid=" + app.uid.substring(0, 8)))
                        .json(200)
                        .has("removedAt"))
                .isTrue();
        admin.get(path("etl?uid=none")).problem(404);
    }

    @Test
    void usageIsSummedByLabelWithinTheWindowAndCountsWhatStillRuns() {
        ApplicationStatus running =
                new App(namespace, "stream").label("team", "ads").running();
        Usage accruing = Usage.NONE.holding(new ResourceRequests(4000, 0), ago(2));
        broker.statuses(
                running.withUsage(accruing)
                        .withAttempts(List.of(
                                running.attempts().get(0).withStartedAt(ago(2)).withUsage(accruing))),
                run(new App(namespace, "plain"), Reason.COMPLETED, 2, 1));
        removed(run(new App(namespace, "etl").label("team", "ads"), Reason.COMPLETED, 20, 10));

        JsonNode report = usage("by=label:team&since=" + ago(12));

        assertThat(report.path("items"))
                .extracting(
                        sum -> sum.path("group").textValue(),
                        sum -> sum.path("applications").asInt(),
                        sum -> Math.round(sum.path("coreHours").asDouble()))
                .containsExactly(tuple("ads", 2, 8L + 2), tuple(null, 1, 1L));
        assertThat(usage("").at("/total/memoryGibHours").asDouble()).isEqualTo(22);
    }

    @Test
    void attemptsThatAreNoLongerListedStillCount() {
        ApplicationStatus last = run(new App(namespace, "loop"), Reason.COMPLETED, 2, 1);
        broker.statuses(last.withSubmittedAt(ago(50))
                .withUsage(new Usage(40, 80, null))
                .withAttempts(List.of(last.attempts().get(0).withNumber(30))));

        assertThat(usage("by=name").at("/items/0/coreHours").asDouble()).isEqualTo(40);
    }

    @Test
    void aWrongParameterIsNamed() {
        for (String query : List.of(
                "since=yesterday", "since=2027-13-01", "until=2h&since=1h", "reason=Sad", "removed=maybe", "by=team")) {
            assertThat(admin.get("/api/v1/usage?" + query).faultyField())
                    .isEqualTo(query.substring(0, query.indexOf('=')));
        }
    }
}
