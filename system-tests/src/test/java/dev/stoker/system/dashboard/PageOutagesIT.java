package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Brokers;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.OnlyOnControlPlane;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Waits;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** What the pages say while gc, Kafka or the gateway is away. The last test leaves its installation in pieces. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OnlyOnControlPlane
class PageOutagesIT extends BrowserTest {
    private static final String UNDECIDED = "Stoker has yet to decide it";

    private static KafkaBroker kafka;
    private static Installation own;

    private final Api ownApi = own.api();

    @BeforeAll
    static void install() {
        kafka = Brokers.create(Map.of());
        kafka.start();
        own = Installation.named("pages")
                .broker(kafka)
                .setting("stoker.gateway.answer-timeout", "1s")
                .start();
    }

    @AfterAll
    static void uninstall() {
        try {
            if (own != null) {
                own.close();
            }
        } finally {
            if (kafka != null) {
                kafka.kill();
            }
        }
    }

    @Override
    void open(String path) {
        browser.open(ownApi.url().resolve(path));
    }

    @Test
    @Order(1)
    void aPendingRestartIsFollowedToItsEndAndTheNextIsANewRequest() {
        run("job");
        open(page("job"));

        without(own.process(Service.GC), () -> {
            confirm("restart");
            browser.awaitText("#action-notice", UNDECIDED);
            assertThat(browser.find("[data-action=restart]").isEnabled()).isFalse();
        });

        browser.awaitText("#diagnosis", "Running attempt 2");
        Waits.await("the notice to go").until(() -> browser.texts("#action-notice"), List.of("")::equals);
        confirm("restart");
        browser.awaitText("#diagnosis", "Running attempt 3");
        assertThat(ownApi.events(namespace, "job"))
                .filteredOn(event -> event.reason().equals("RestartRequested"))
                .hasSize(2);
    }

    @Test
    @Order(2)
    void aPendingRequestThatIsThenRefusedSaysSo() {
        open("/ui/submit");
        browser.paste("#manifest", kubeflow("raced").with("/spec/arguments", List.of("mine")));
        browser.awaitText("#verdict", "Ready to run");

        without(own.process(Service.GC), () -> {
            ownApi.with("Prefer", "respond-async").submit(kubeflow("raced"));
            browser.find("#send").click();
            browser.awaitText("#verdict", UNDECIDED);
        });

        browser.awaitText("#verdict.bad", "already exists with another spec");
        assertThat(browser.find("#send").isEnabled()).isTrue();
        ownApi.awaitState(namespace, "raced", State.RUNNING);
        open(page("raced"));

        without(own.process(Service.GC), () -> {
            ownApi.with("Prefer", "respond-async")
                    .act(namespace, "raced", "stop")
                    .expect(202);
            confirm("suspend");
            browser.awaitText("#action-notice", UNDECIDED);
        });

        browser.awaitText("#action-notice.bad", "Restart it to run it again");
        assertThat(browser.find("#action-notice").getText()).doesNotContain(UNDECIDED);
    }

    @Test
    @Order(3)
    void aPendingSelectionIsCountedAndThenDecided() {
        run("first");
        run("second");
        open("/?namespace=" + namespace);
        browser.find("#select-page").click();

        without(own.process(Service.GC), () -> {
            confirm("stop");
            browser.awaitText("#action-notice", "2 stored but not yet decided");
        });

        browser.awaitText("#action-notice", "2 done.");
        ownApi.awaitState(namespace, "second", State.STOPPED);
    }

    @Test
    @Order(4)
    void aReloadDuringAPendingSubmissionMakesNoSecondApplication() {
        open("/ui/submit");
        browser.paste(
                "#manifest", kubeflow("x").with("/metadata", Map.of("generateName", "etl-", "namespace", namespace)));

        without(own.process(Service.GC), () -> {
            browser.find("#send").click();
            browser.awaitText("#verdict", UNDECIDED);
            open("/ui/submit");
            browser.awaitText("#verdict", "You have sent this");
            browser.find("#send").click();
            browser.awaitText("#verdict", UNDECIDED);
        });

        browser.awaitText("#state", "Running");
        assertThat(ownApi.get(Api.APPLICATIONS + "?namespace=" + namespace)
                        .json()
                        .get("items"))
                .hasSize(1);
    }

    @Test
    @Order(5)
    void aStalePageSaysSoAndSinceWhenAndShowsNoRowsForAnotherSearch() {
        run("alpha");
        run("beta");
        // What the others make of a frozen Kafka is the fault suite's matter.
        own.processes().stream()
                .filter(process -> process.service() != Service.GATEWAY)
                .forEach(ServiceProcess::kill);
        open("/?namespace=" + namespace);
        browser.awaitText("#connection", "Live");

        without(kafka, () -> assertStale("no changes from Kafka"));
        browser.awaitText("#connection", "Live");
        without(own.process(Service.GATEWAY), () -> assertStale("does not answer"));
        open("/ui/submit?example=pi.yaml");
        browser.awaitText("#verdict", "Ready to run");
        without(own.process(Service.GATEWAY), () -> {
            browser.paste("#manifest", "not a manifest");
            browser.awaitText("#verdict", "Not checked");
        });
        open("/?namespace=" + namespace);
        browser.awaitText("#connection", "Live");

        own.process(Service.GATEWAY).kill();
        assertStale("does not answer");
        browser.resize(1280, 300);
        browser.evaluate("scrollTo(0, 1000)");
        assertThat(browser.evaluate("scrollY > 0 && stale.getBoundingClientRect().top == 0"))
                .isEqualTo(true);
        photograph("stale");
        browser.paste("#search", "alp");
        browser.awaitText("#unfiltered", "cannot be applied");
        assertThat(browser.texts(".row-link")).containsOnly("");

        own.process(Service.GATEWAY).start();
        own.process(Service.GATEWAY).awaitReady(Waits.START_LIMIT);
        browser.awaitText("#connection", "Live");
        assertThat(browser.texts(".row-link")).containsExactly("alpha");
        assertThat(browser.texts("#stale, #unfiltered")).containsOnly("");
    }

    private static void assertStale(String why) {
        Instant began = Instant.now();
        browser.awaitText("#stale", why);
        assertThat(browser.texts("#connection")).containsExactly("Stale");
        assertThat(Instant.parse(browser.find("#stale time").getDomAttribute("datetime")))
                .isBetween(began.minus(Waits.LIMIT), began.plusSeconds(8));
    }

    private void run(String name) {
        ownApi.submit(kubeflow(name));
        ownApi.awaitState(namespace, name, State.RUNNING);
    }

    private static void without(ChildProcess process, Runnable meanwhile) {
        Programs.signal(process, "STOP");
        try {
            meanwhile.run();
        } finally {
            Programs.signal(process, "CONT");
        }
    }
}
