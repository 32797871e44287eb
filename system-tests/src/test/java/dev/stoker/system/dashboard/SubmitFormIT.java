package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.State;
import dev.stoker.spec.Secrets;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.OnlyOnEmbeddedApi;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The form that submits an application, or edits and reruns one. */
@OnlyOnEmbeddedApi
class SubmitFormIT extends BrowserTest {
    private static final String KEY = "spark.hadoop.fs.s3a.secret.key";

    @Test
    void errorsAndWarningsComeAtOnceWithTheirLinesAndInViewOnALowScreen() {
        browser.resize(1366, 650);
        open("/ui/submit?example=pi.yaml");
        browser.paste("#manifest", text().replaceFirst("512m", "512 megs").replace("instances:", "instanses:"));

        browser.awaitText("#verdict", "1 error and 1 warning");
        assertThat(browser.evaluate("[verdict, send].every((it) => it.getBoundingClientRect().bottom <= innerHeight)"))
                .isEqualTo(true);
        assertThat(selectedBy("#verdict li.bad button")).isEqualTo("    memory: 512 megs");
        assertThat(selectedBy("#verdict li.wait button")).isEqualTo("    instanses: 1");
        photograph("submit");

        browser.paste("#manifest", text().replace("512 megs", "512m"));
        browser.awaitText("#verdict", "but has 1 warning");
        assertThat(browser.find("#verdict").getText()).doesNotContain("Ready");
    }

    @Test
    void clicksWhileTheNextPageLoadsMakeNoSecondApplication() {
        open("/ui/submit");
        browser.paste(
                "#manifest", kubeflow("x").with("/metadata", Map.of("generateName", "etl-", "namespace", namespace)));
        browser.awaitText("#verdict", "Ready to run");

        browser.evaluate("setInterval(() => send.click(), 1)");

        browser.awaitText("#state", "Running");
        assertThat(api.get(Api.APPLICATIONS + "?namespace=" + namespace).json().get("items"))
                .hasSize(1);
        open("/ui/submit");
        assertThat(text()).as("a draft that was submitted").isEmpty();
    }

    @Test
    void typedTextOutlastsAReloadAndIsReplacedOnlyOnRequest() {
        open("/ui/submit");
        browser.paste("#manifest", kubeflow("typed"));
        browser.paste("[name=variables]", "DAY=1");

        open("/ui/submit");
        browser.awaitText("#verdict", "var.DAY");
        browser.find("[data-example='pi.yaml']").click();
        browser.find("#confirm [autofocus]").click();
        assertThat(text()).isEqualTo(kubeflow("typed").toString());

        browser.find("[data-example='pi.yaml']").click();
        browser.find("#confirm-yes").click();
        Waits.await("the example").until(this::text, shown -> shown.contains("name: pi"));
        browser.find("[data-example='failing.yaml']").click();
        Waits.await("the next example, without a question").until(this::text, shown -> shown.contains("name: failing"));
    }

    @Test
    void aTakenNameIsNotReadyUntilApplyIsTicked() {
        api.submit(kubeflow("taken"));
        awaitState("taken", State.RUNNING);
        open("/ui/submit");
        browser.paste("#manifest", kubeflow("taken").with("/spec/arguments", List.of("new")));

        browser.awaitText("#verdict.bad", "The name taken is taken in " + namespace);
        browser.find("[name=apply]").click();
        browser.awaitText("#verdict.good", "Ready to replace taken");
        browser.find("#send").click();

        browser.awaitText("#diagnosis", "Running attempt 2");
    }

    @Test
    void aUsedIdempotencyKeyIsToldAndNotTakenForANewRun() {
        Manifest manifest = kubeflow("keyed").annotation("stoker.dev/idempotency-key", "night");
        api.submit(manifest);
        awaitState("keyed", State.RUNNING);
        open("/ui/submit");
        browser.paste("#manifest", manifest.with("/spec/arguments", List.of("new")));

        browser.find("#send").click();

        browser.awaitText("#verdict", "ran nothing new");
        browser.awaitText("#verdict li", "a different manifest");
    }

    @Test
    void aRerunKeepsTheNamespaceAndTheHiddenValueAndACopyIsRefusedTheMask() {
        Manifest manifest = kubeflow("x")
                .with("/metadata", Map.of("name", "nightly"))
                .with("/spec/arguments", List.of("monday"))
                .conf(KEY, "do-not-show-this");
        api.send("POST", Api.APPLICATIONS + "?namespace=" + namespace, manifest).expect(201, 202);
        awaitState("nightly", State.RUNNING);
        node.exit(awaitDriver("nightly", 1), 1);
        awaitState("nightly", State.FAILED);
        open(page("nightly"));
        browser.find("[data-key=rerun]").click();
        browser.awaitText("#verdict", "Ready to rerun nightly in " + namespace);
        browser.awaitText("#kept", "Hidden values are kept.");
        assertThat(text()).contains(Secrets.REDACTED, "namespace: " + namespace).doesNotContain("do-not-show-this");
        photograph("rerun");

        browser.find("[name=copy]").click();
        browser.awaitText("#verdict li.bad", KEY + "]: holds " + Secrets.REDACTED);
        assertThat(browser.texts("#kept")).containsExactly("");
        browser.find("[name=copy]").click();
        browser.paste("#manifest", text().replace("monday", "friday"));
        browser.find("#send").click();

        browser.awaitText("#diagnosis", "Running attempt 2");
        browser.awaitText("#spec", "friday");
        Pod driver = awaitDriver("nightly", 2);
        assertThat(driver.getSpec().getContainers().get(0).getArgs()).endsWith("friday");
        assertThat(properties(driver)).contains(KEY + "=do-not-show-this");
        assertThat(api.status("default", "nightly")).isEmpty();
    }

    @Test
    void aDraftDoesNotUndoAnotherUsersChangeUnasked() {
        api.submit(kubeflow("shared").with("/spec/arguments", List.of("monday")));
        awaitState("shared", State.RUNNING);
        open(page("shared") + "/rerun");
        browser.paste("#manifest", text().replace("monday", "mine"));
        api.put(kubeflow("shared").with("/spec/arguments", List.of("theirs"))).expect(200, 202);
        Waits.await("their spec")
                .until(() ->
                        api.get(Api.path(namespace, "shared") + "/spec").body().contains("theirs"));
        open(page("shared") + "/rerun");
        assertThat(text()).contains("mine");

        browser.find("#send").click();

        browser.awaitText("#confirm", "Replace the newer manifest?");
        browser.find("#confirm [autofocus]").click();
        browser.find("[data-basis]").click();
        browser.awaitText("#confirm", "Replace your manifest?");
        browser.find("#confirm-yes").click();
        Waits.await("their manifest").until(this::text, shown -> shown.contains("theirs"));
        browser.find("#send:enabled").click();
        browser.awaitText("#spec", "theirs");
    }

    private String properties(Pod driver) {
        String name = driver.getSpec().getVolumes().stream()
                .filter(volume -> volume.getSecret() != null)
                .findFirst()
                .orElseThrow()
                .getSecret()
                .getSecretName();
        String encoded = cluster.client()
                .secrets()
                .inNamespace(namespace)
                .withName(name)
                .get()
                .getData()
                .get("spark.properties");
        return new String(Base64.getDecoder().decode(encoded), StandardCharsets.UTF_8);
    }

    private String text() {
        return browser.find("#manifest").getDomProperty("value");
    }

    private static String selectedBy(String button) {
        browser.find(button).click();
        return browser.evaluate("manifest.value.slice(manifest.selectionStart, manifest.selectionEnd)")
                .toString();
    }
}
