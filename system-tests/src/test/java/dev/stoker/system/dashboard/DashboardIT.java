package dev.stoker.system.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.cli.Cli;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The main paths through the pages. */
class DashboardIT extends BrowserTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";

    @Test
    void submitsAnExampleWatchesItSucceedAndReadsItsLog() {
        open("/ui/submit");
        browser.find("[data-example='pi.yaml']").click();
        browser.paste("[name=namespace]", namespace);
        browser.awaitText("#verdict", "Ready to run in " + namespace);
        browser.find("#send").click();

        browser.awaitText("#state", "Running");
        Pod driver = awaitDriver("pi", 1);
        node.log(driver, "Pi is roughly 3.14");
        browser.awaitText("#log", "Pi is roughly 3.14");
        node.exit(driver, 0);

        browser.awaitText("#diagnosis", "Succeeded in");
        browser.awaitText("#log-state", "The log has ended");
        browser.awaitText("#events", "Succeeded");
        browser.awaitText("#spec", "mainClass: dev.stoker.examples.Pi");
    }

    @Test
    void findsAndStopsAnApplicationByKeyboardThenRestartsAndDeletesIt() {
        api.submit(kubeflow("other"));
        open("/?namespace=" + namespace);
        browser.awaitText("#connection", "Live");
        api.submit(kubeflow("stream"));
        awaitState("stream", State.RUNNING);
        browser.awaitText("#results", "stream");

        browser.press("/", "str");
        Waits.await("the search").until(() -> browser.evaluate("results.querySelectorAll('.row-link').length")
                .equals(1L));
        browser.press(Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, "j", Keys.ENTER);
        browser.find("[data-action=stop]").sendKeys(Keys.ENTER);
        browser.awaitText("#confirm", "Stop stream?");
        browser.press(Keys.TAB, Keys.ENTER);

        browser.awaitText("#state", "Stopped");
        assertThat(api.status(namespace, "other").orElseThrow().state().isFinal())
                .isFalse();
        confirm("restart");
        browser.awaitText("#diagnosis", "Running attempt 2");
        confirm("delete");
        browser.awaitText("h1", "Applications");
        api.awaitGone(namespace, "stream");
    }

    @Test
    void showsWhyApplicationsWaitAndFailAndWhatWasPreempted() {
        api.submit(kubeflow("report").script("exit:0:1000"));
        api.submit(kubeflow("backfill").script("manual"));
        api.submit(kubeflow("nightly")
                .script("exit:1:1000,run")
                .with("/metadata/labels", Map.of("team", "ads"))
                .conf("spark.hadoop.fs.s3a.secret.key", "do-not-show-this")
                .with(
                        "/spec/restartPolicy",
                        Map.of("type", "OnFailure", "onFailureRetries", 1, "onFailureRetryInterval", 3)));
        node.report(
                awaitDriver("backfill", 1),
                pod -> PodStatuses.waiting(pod, "ImagePullBackOff", "Back-off pulling image \"etl:none\""));
        Pod second = awaitDriver("nightly", 2);
        awaitState("nightly", State.RUNNING);
        open(page("nightly"));
        standIns.executor(second, 1, "run");
        browser.awaitText(".tally .run", "1");
        node.report(
                second, pod -> PodStatuses.condition(pod, "DisruptionTarget", "True", "PreemptionByScheduler", "rush"));
        cluster.client().resource(second).delete();
        Pod third = awaitDriver("nightly", 3);
        browser.awaitText("#log", "Started nightly-driver");
        browser.awaitText("#diagnosis", "Running attempt 3");
        node.report(
                third,
                pod -> PodStatuses.terminated(pod, PodStatuses.sparkContainer(pod), 137, "OOMKilled", "Collecting"));

        browser.awaitText("#diagnosis", "Failed: the driver ran out of memory");
        assertThat(browser.texts(".timeline .outcome strong"))
                .containsExactly("DriverError", "Preempted", "OutOfMemory");
        assertThat(browser.texts(".timeline .backoff")).isNotEmpty();
        assertThat(browser.texts(".timeline .mark.driver")).hasSize(1);
        assertThat(browser.find("#spec").getText())
                .contains("fs.s3a.secret.key")
                .doesNotContain("do-not-show-this");
        browser.awaitText("#diagnosis", "Raise spec.driver.memoryOverhead");
        assertThat(browser.find("#executor-chart .running").getDomAttribute("d"))
                .contains("V0.00");
        assertThat(browser.find("[data-key=history]").getDomAttribute("href"))
                .startsWith("https://history.test/history/spark-");
        browser.find("#log-attempt [value='1']").click();
        browser.awaitText("#log", "Exit code 1");
        browser.awaitText("#log-state", "lines that Stoker kept");
        photograph("failed");
        open(page("backfill"));
        browser.awaitText("#diagnosis", "Back-off pulling image");
        photograph("waiting");
        open("/ui/preemptions");
        browser.awaitText("#results", "nightly-driver");
        photograph("preemptions");
        open("/?namespace=" + namespace);
        assertThat(browser.texts(".row-link")).containsExactlyInAnyOrder("nightly", "backfill", "report");
        photograph("list");
        open(page("absent"));
        browser.awaitText("#problem", "There is no application \"absent\"");
        photograph("absent");
    }

    @Test
    void aRemovedRunIsFoundByTimeAndShowsItsCauseAndItsLog() {
        api.submit(kubeflow("last-night").with("/spec/timeToLiveSeconds", 1));
        awaitState("last-night", State.RUNNING);
        Pod driver = awaitDriver("last-night", 1);
        node.log(
                driver,
                "Traceback (most recent call last):\n  File \"/opt/job.py\", line 4, in <module>\nKeyError: " + MARKUP);
        node.log(driver, "27/01/02 05:00:09 INFO ShutdownHookManager: Shutdown hook called");
        node.exit(driver, 1);
        api.awaitGone(namespace, "last-night");

        open("/?namespace=" + namespace);
        browser.find("#since").sendKeys(Keys.ARROW_DOWN, Keys.ARROW_DOWN);
        browser.awaitText("#results", "removed");
        photograph("history");
        browser.find(".row-link").click();

        browser.awaitText("#diagnosis .error", "KeyError: " + MARKUP + " (job.py:4)");
        browser.awaitText("#log", "Traceback");
        assertThat(browser.texts("main :is(img, b, [data-action])")).isEmpty();
        photograph("removed");
    }

    @Test
    void hostileNamesAndLogsStayText() {
        api.submit(kubeflow("hostile").with("/spec/arguments", List.of(MARKUP)).conf("spark.app.name", MARKUP));
        awaitState("hostile", State.RUNNING);
        open(page("hostile"));
        Pod driver = awaitDriver("hostile", 1);

        node.log(driver, MARKUP);
        node.exit(driver, 1);

        for (String part : List.of("#log", "#diagnosis", "#spec")) {
            browser.awaitText(part, MARKUP);
        }
        assertThat(browser.texts("main :is(img, b)")).isEmpty();
        open("/ui/submit");
        browser.paste(
                "#manifest", kubeflow("x").with("/metadata/name", "<b>x</b>").with("/spec/<b>y<b>", 1));
        browser.awaitText("#verdict", "<b>");
        assertThat(browser.texts("main b")).isEmpty();
    }

    @Test
    void aPageOfAnotherSiteCannotSubmit() throws IOException {
        Manifest manifest = kubeflow("forged");
        byte[] page =
                """
                <form method="post" enctype="text/plain" action="%s"><input name='%s #'><button>Win</button></form>""".formatted(api.url().resolve(Api.APPLICATIONS), manifest).getBytes(UTF_8);
        HttpServer site = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        site.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, page.length);
            exchange.getResponseBody().write(page);
            exchange.close();
        });
        site.start();
        try {
            browser.open("http://localhost:" + site.getAddress().getPort());
            browser.find("button").click();
            browser.awaitText("body", "another site");
        } finally {
            site.stop(0);
        }

        assertThat(api.status(namespace, "forged")).isEmpty();
        // The same bytes from no browser are a valid submission, so it was the origin that was refused.
        api.submit(manifest + " #=\r\n");
    }

    @Test
    void theChosenThemeOutlastsThePage() {
        open("/ui/preemptions");
        String light = browser.find("body").getCssValue("background-color");

        browser.find("#theme").click();
        open("/ui/submit");

        assertThat(browser.find("body").getCssValue("background-color")).isNotEqualTo(light);
        browser.find("#theme").click();
        assertThat(browser.find("body").getCssValue("background-color")).isEqualTo(light);
    }

    @Test
    void aKubernetesTokenSignsInTheBrowserAndTheCommand(@TempDir Path folder) {
        Cluster.assumeReal();
        String token = cluster.client().getConfiguration().getAutoOAuthToken();
        api.submit(kubeflow("guarded"));
        try (ServiceProcess guarded = stoker.addReplica(Service.GATEWAY, Map.of("stoker.auth.enabled", "true"))) {
            guarded.awaitReady(Waits.START_LIMIT);
            browser.open(guarded.url().resolve(page("guarded")));
            browser.awaitText("h1", "Sign in");
            photograph("sign-in");

            browser.find("[name=token]").sendKeys(token, Keys.ENTER);

            browser.awaitText("#log", "Started guarded-driver");
            assertThat(browser.evaluate("document.cookie")).isEqualTo("");
            confirm("stop");
            browser.awaitText("#events", "by " + browser.find(".user").getText());
            browser.find(".tools form button").click();
            browser.awaitText("h1", "Sign in");
            Cli cli = new Cli(folder, guarded.url(), namespace);
            assertThat(cli.run("list").exitCode()).isEqualTo(4);
            assertThat(cli.run("list", "--kubeconfig", cluster.kubeconfig().toString())
                            .output())
                    .contains("guarded");
        }
    }
}
