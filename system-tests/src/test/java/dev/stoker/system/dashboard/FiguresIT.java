package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.KeptLog;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.OnlyOnEmbeddedApi;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** That the pages' figures, words and links are true. */
@OnlyOnEmbeddedApi
class FiguresIT extends BrowserTest {

    @Test
    void aSuspensionIsNeitherRunTimeNorABackoff() {
        api.submit(kubeflow("paused").script("run,exit:0"));
        awaitState("paused", State.RUNNING);
        api.act(namespace, "paused", "suspend").expect(200, 202);
        Instant suspended = awaitState("paused", State.SUSPENDED).updatedAt();
        Waits.await("a suspension that would show").until(() -> Instant.now().isAfter(suspended.plusSeconds(3)));
        api.act(namespace, "paused", "resume").expect(200, 202);
        long ran = awaitState("paused", State.SUCCEEDED).attempts().stream()
                .map(attempt -> Duration.between(attempt.startedAt(), attempt.finishedAt()))
                .reduce(Duration.ZERO, Duration::plus)
                .toSeconds();

        open(page("paused"));

        browser.awaitText("#diagnosis h2", "Succeeded in " + ran + " s");
        assertThat(browser.find(".timeline li > svg").getDomAttribute("aria-label"))
                .startsWith("Suspended for");
        assertThat(browser.texts(".legend li")).contains("Suspended").doesNotContain("Backoff");
        photograph("suspended");
        open("/?namespace=" + namespace);
        assertThat(browser.texts("[data-label=Ran]")).containsExactly(ran + " s");
    }

    @Test
    void aWatsonxApplicationIsFoundByTheNameThatItWasGiven() {
        String payload = """
                {"application_details": {"name": "Nightly <b>Revenue</b>", "application": "%s", "class": "Main"}}""".formatted(Manifest.JAR);
        api.send("POST", "/lakehouse/api/v3/spark_engines/" + namespace + "/applications", payload)
                .expect(201, 202);
        api.submit(kubeflow("other"));
        open("/?namespace=" + namespace);
        browser.awaitText("#counts .all strong", "2");

        browser.paste("#search", "nightly <B>rev");

        browser.awaitText("#counts .all strong", "1");
        browser.awaitText("#results", "Nightly <b>Revenue</b>");
        photograph("watsonx");
        browser.find(".row-link").click();
        browser.awaitText("#display-name", "Nightly <b>Revenue</b>");
    }

    @Test
    void theDownloadHasTheLogAfterAStopAndIsNotOfferedWithoutOne() {
        api.submit(kubeflow("stream").script("run,manual"));
        awaitState("stream", State.RUNNING);
        Pod driver = awaitDriver("stream", 1);
        node.log(driver, "Batch 7 is done");
        node.hold(driver);
        open(page("stream"));
        browser.awaitText("#log", "Batch 7 is done");
        browser.paste("#search", "no such words");
        browser.awaitText("#log-no-match", "No loaded line has this text");

        confirm("stop");
        stoker.records()
                .await(Topic.LOGS, KeptLog.class, log -> log.id().namespace().equals(namespace));
        node.release(driver);
        browser.awaitText("#state", "Stopped");

        Api.Reply download = api.get(browser.find("#log-download").getDomAttribute("href"));
        assertThat(download.body()).contains("Batch 7 is done");
        assertThat(download.header("Stoker-Log-Source")).isEqualTo("kept");
        confirm("restart");
        browser.awaitText("#state", "Starting");
        assertThat(browser.texts("#log-download, #log-no-match")).containsOnly("");
    }

    @Test
    void aMistakenAddressGetsAPageThatSaysWhatIsWrong() {
        api.submit(kubeflow("job"));

        open("/?cursor=nonsense&namespace=" + namespace);
        browser.awaitText("#results", "cursor: expected");
        browser.find("#results a").click();
        browser.awaitText(".row-link", "job");
        open("/?sinse=1h&namespace=" + namespace);
        browser.awaitText("#ignored", "sinse: unknown query parameter, ignored");
        open("/ui/");
        browser.awaitText("h1", "Applications");
        open("/ui/nonsense");
        browser.awaitText("#problem", "no such page");
    }
}
