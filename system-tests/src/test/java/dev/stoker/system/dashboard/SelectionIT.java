package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.OnlyOnEmbeddedApi;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Acting on many applications from the list. */
@OnlyOnEmbeddedApi
class SelectionIT extends BrowserTest {

    @Test
    void stopsThoseThatWereSelectedAndConfirmedAndNoOther() {
        List.of("one", "two", "spared").forEach(name -> api.submit(kubeflow(name)));
        List.of("one", "two", "spared").forEach(name -> awaitState(name, State.RUNNING));
        open("/?namespace=" + namespace);
        select("one");
        select("two");
        api.submit(kubeflow("late"));
        browser.awaitText("#results", "late");
        browser.awaitText("#selection", "2 applications selected");
        photograph("selection");

        browser.find("[data-action=stop]").click();
        browser.awaitText("#confirm", "Stop 2 applications?");
        assertThat(browser.texts("#confirm li")).containsExactly(namespace + "/one", namespace + "/two");
        browser.photograph("selection-question");
        browser.find("#confirm [autofocus]").click();
        confirm("stop");

        browser.awaitText("#action-notice", "Stop 2 applications: 2 done.");
        awaitState("one", State.STOPPED);
        awaitState("two", State.STOPPED);
        awaitState("spared", State.RUNNING);
        awaitState("late", State.RUNNING);
        assertThat(browser.texts("#results :checked")).isEmpty();
        browser.find("#action-notice button").click();
        assertThat(browser.texts("#action-notice")).containsExactly("");
    }

    @Test
    void aRefusalIsToldAndTheRestGoOn() {
        List.of("stays", "goes").forEach(name -> api.submit(kubeflow(name)));
        List.of("stays", "goes").forEach(name -> awaitState(name, State.RUNNING));
        Pod held = awaitDriver("goes", 1);
        node.hold(held);
        api.delete(namespace, "goes").expect(200, 202);
        api.await(namespace, "goes", ApplicationStatus::deleting);
        open("/?namespace=" + namespace);
        browser.find("#select-page").click();

        confirm("restart");

        browser.awaitText("#action-notice", "1 done, 1 not done");
        browser.awaitText("#action-notice li", namespace + "/goes is being deleted");
        browser.photograph("selection-refused");
        api.await(namespace, "stays", status -> status.attempt() == 2);
        node.release(held);
    }

    @Test
    void whatHasLeftTheFilterOrTakenANameMeanwhileIsLeftAlone() {
        List<String> names = List.of("resumed", "reused", "idle");
        names.forEach(name -> api.submit(kubeflow(name).with("/spec/suspend", true)));
        names.forEach(name -> awaitState(name, State.SUSPENDED));
        open("/?state=SUSPENDED&namespace=" + namespace);
        browser.find("#select-page").click();
        browser.find("[data-action=delete]").click();
        api.act(namespace, "resumed", "resume").expect(200, 202);
        awaitState("resumed", State.RUNNING);
        replace("reused");

        browser.find("#confirm-yes").click();

        browser.awaitText("#action-notice", "1 done, 2 left alone");
        Waits.await("the rest").untilAsserted(() -> assertThat(names()).containsExactlyInAnyOrder("resumed", "reused"));
        open(page("reused"));
        browser.find("[data-action=delete]").click();
        replace("reused");
        browser.find("#confirm-yes").click();
        browser.awaitText("#action-notice", "Another application has taken its name");
    }

    @Test
    void allThatMatchReachBeyondThePageAndOtherFiltersEndTheSelection() {
        IntStream.range(0, 52).forEach(number -> api.with("Prefer", "respond-async")
                .submit(kubeflow("batch-" + number)
                        .with("/metadata/labels", Map.of("team", "ads"))
                        .with("/spec/suspend", true)));
        api.submit(kubeflow("other").with("/spec/suspend", true));
        Waits.await("all").until(this::names, names -> names.size() == 53);
        open("/?namespace=" + namespace);
        select("other");
        browser.paste("[name=label]", "team=ads");
        browser.awaitText("#counts .all strong", "52");
        assertThat(browser.texts("#selection")).containsExactly("");

        browser.find("#select-page").click();
        browser.awaitText("#selection", "50 applications selected");
        browser.find("#select-all").click();
        browser.awaitText("#selection", "52 applications selected");
        confirm("delete");

        browser.awaitText("#action-notice", "Delete 52 applications: 52 done.");
        Waits.await("the rest").until(this::names, List.of("other")::equals);
    }

    private void replace(String name) {
        api.delete(namespace, name).expect(200, 202);
        api.awaitGone(namespace, name);
        api.submit(kubeflow(name).with("/spec/suspend", true));
        awaitState(name, State.SUSPENDED);
    }

    private List<String> names() {
        return api.get(Api.APPLICATIONS + "?namespace=" + namespace)
                .json()
                .get("items")
                .valueStream()
                .map(item -> item.get("name").asText())
                .toList();
    }

    private void select(String name) {
        browser.find("[data-select='" + namespace + "/" + name + "']").click();
    }
}
