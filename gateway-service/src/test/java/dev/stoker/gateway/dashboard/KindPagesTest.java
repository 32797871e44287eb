package dev.stoker.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.gateway.testing.Statuses;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URLEncoder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class KindPagesTest extends GatewayFixture {
    private static final String MARKUP = "\"'><img src=x onerror=alert(1)>";

    private String schedule;
    private String queue;

    @BeforeEach
    void addAScheduleAndAQueue() {
        schedule = "/ui/schedules/" + namespace + "/nightly";
        queue = "/ui/queues/" + namespace + "/default";
        broker.status(Statuses.schedule(
                namespace, "nightly", false, App.EPOCH, Statuses.failedRun("nightly-1", "private " + MARKUP)));
        broker.status(Statuses.queue(namespace, "default", "private"));
        broker.statuses(new App(namespace, "private")
                .label(ScheduleStatus.LABEL, "nightly")
                .waiting("default", 7, 0));
    }

    @Test
    void aSchedulesPageHasItsRunsOnItsOwnClockAndItsBackfill() {
        assertThat(admin.get(schedule).body())
                .contains("Overdue", "Thu 1 Jan 2026, 01:00", "1 min 30 s", "nightly-1?uid=uid-of-nightly-1")
                .contains("4 of 10 ticks done", "1 active", "data-action=\"cancel-backfill\"")
                .doesNotContain("open-backfill", "style=");
        assertThat(admin.get("/ui/schedules?namespace=" + namespace).body())
                .contains("0 2 * * *", "Europe/Berlin", "1 failed");
    }

    @Test
    void aQueuesPageHasItsUseAndPagesThroughThoseThatWait() {
        broker.statuses(IntStream.range(0, 55)
                .mapToObj(number -> new App(namespace, "job-" + number).waiting("default", 0, number))
                .toArray(ApplicationStatus[]::new));

        String first = admin.get(queue).body();
        Matcher next = Pattern.compile("rel=\"next\" href=\"(.*?)#").matcher(first);

        assertThat(first)
                .contains("<strong>2.5</strong> of 4", "<strong>3Gi</strong> <small>no limit")
                .containsSubsequence(">private<", ">job-0<", ">job-48<")
                .doesNotContain(">job-49<", "style=");
        assertThat(next.find()).isTrue();
        assertThat(admin.get(next.group(1)).body()).contains(">job-49<", "data-label=\"Position\">56<");
    }

    @Test
    void aReaderOfTheKindAloneGetsNoButtonsAndNothingOfApplications() {
        Client reader = readerOf("scheduledsparkapplications", "sparkqueues");

        for (String page : List.of(schedule, queue)) {
            assertThat(admin.get(page).body()).as(page).contains("private", "data-action=\"delete\"");
            assertThat(reader.get(page).body())
                    .as(page)
                    .contains("id=\"events\"")
                    .doesNotContain("private", "data-action", "/ui/applications/");
            assertThat(readerOf("sparkapplications").get(page).code()).isEqualTo(403);
        }
        assertThat(reader.get("/ui/queues").body()).contains(queue).doesNotContain("Add a queue");
        assertThat(readerOf("sparkapplications").get("/ui/queues").body()).contains("No queue yet");
    }

    @Test
    void anApplicationLinksToItsQueueAndScheduleForThoseWhoMayOpenThem() {
        for (String page : List.of("/ui/applications/" + namespace + "/private", "/?namespace=" + namespace)) {
            assertThat(admin.get(page).body()).as(page).contains(schedule, queue, "position 1<");
            assertThat(readerOf("sparkapplications").get(page).body())
                    .as(page)
                    .contains("position 1<")
                    .doesNotContain(schedule, queue);
        }
    }

    @Test
    void anApplicationThatItsQueueRefusedSaysThatItNeverStarted() {
        broker.statuses(new App(namespace, "huge").refused());

        assertThat(admin.get("/ui/applications/" + namespace + "/huge").body())
                .contains("Failed before its first attempt");
    }

    @Test
    void usersTextStaysText() {
        String typed = URLEncoder.encode(MARKUP, UTF_8);

        for (String page : List.of(
                schedule,
                queue + "?waiting=" + typed,
                "/ui/schedules?search=" + typed,
                "/ui/queues?namespace=" + typed)) {
            assertThat(admin.get(page).body()).as(page).contains("<main").doesNotContain("<img src=x");
        }
    }
}
