package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.OnlyOnEmbeddedApi;
import dev.stoker.system.harness.Waits;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A queue and a schedule, from the form to their deletion, on pages that are never reloaded. */
@OnlyOnEmbeddedApi
class KindPagesIT extends BrowserTest {
    private void submit(Manifest manifest, String verdict) {
        open("/ui/submit");
        browser.paste("#manifest", manifest);
        browser.awaitText("#verdict", verdict);
        browser.photograph("submit-kind");
        browser.find("#send").click();
    }

    @Test
    void aBackfillWaitsInItsQueueUntilThePlaceIsFree() {
        String schedule = "/ui/schedules/" + namespace + "/yearly";
        submit(
                Manifest.queue(namespace, "default", Map.of("maxApplications", 1, "cpu", "8")),
                "Ready to create default");
        browser.awaitText("#waiting", "No application waits");
        api.submit(kubeflow("holder"));
        browser.awaitText("#holding", "Running");

        submit(kubeflow("yearly").script("exit:0").scheduled("0 0 1 1 *"), "Its next times");
        browser.find("#open-backfill").click();
        browser.evaluate("document.querySelector('[name=from]').value = '2022-01-01T00:00'");
        browser.evaluate("document.querySelector('[name=to]').value = '2021-06-01T00:00'");
        browser.find("#start-backfill").click();
        browser.awaitText("#backfill-refusal", "to: expected");
        browser.photograph("backfill");
        browser.evaluate("document.querySelector('[name=to]').value = '2023-06-01T00:00'");
        browser.find("#start-backfill").click();
        browser.awaitText("#backfill", "0 of 2 ticks done");
        confirm("run");
        browser.awaitText("#results", "run by hand");
        photograph("schedule");

        // A run gets its link a moment after its row.
        browser.find("#results tr:first-child .row-link").click();
        browser.awaitText("#diagnosis", "in the queue default, at position 2");
        browser.find("#its-queue a").click();
        browser.awaitText("#waiting", "yearly-");
        photograph("queue");
        api.act(namespace, "holder", "stop").expect(200);
        browser.awaitText("#waiting", "No application waits");

        open(schedule);
        browser.awaitText("#results", "3 succeeded");
        confirm("suspend");
        browser.awaitText("#state", "Suspended");
        confirm("delete");
        browser.find("[data-page=schedules]");
        Waits.await("the schedule's removal").untilAsserted(() -> assertThat(
                        api.get(schedule.replace("/ui", "/api/v1")).code())
                .isEqualTo(404));
        api.send("DELETE", "/api/v1/queues/" + namespace + "/default", "").expect(200);
    }
}
