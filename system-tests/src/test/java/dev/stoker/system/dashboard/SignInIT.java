package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Tokens;
import dev.stoker.system.harness.Waits;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Signing in with a real API server's tokens, and what its RBAC then lets each user see. */
class SignInIT extends SystemTest {
    private static ServiceProcess gateway;

    private final Kubectl kubectl = new Kubectl("--namespace=" + namespace);
    private final String page = "/ui/applications/" + namespace + "/job";

    @AutoClose
    private final Browser browser = new Browser();

    @BeforeAll
    static void start() {
        Cluster.assumeReal();
        Rights.load("base/user-roles.yaml")
                .forEach(role -> Cluster.shared().client().resource(role).serverSideApply());
        gateway = Installation.shared()
                .addReplica(Service.GATEWAY, Map.of("stoker.auth.enabled", "true", "stoker.auth.cache-time", "500ms"));
        gateway.awaitReady(Waits.START_LIMIT);
    }

    @AfterAll
    static void stop() {
        if (gateway != null) {
            gateway.close();
        }
    }

    @Test
    void aViewerOnlyReadsAndAnEditorActsAndNeitherSeesAnotherNamespace() {
        String other = cluster.newNamespace();
        api.submit(Manifest.kubeflow(other, "theirs").with("/spec/suspend", true));
        api.submit(kubeflow("job"));
        awaitState("job", State.RUNNING);

        open("/");
        assertThat(browser.texts(".sign-in [role=alert]")).isEmpty();
        signIn(user("viewer", "stoker-view"));
        browser.awaitText("#results", "job");
        assertThat(browser.texts(".row-link")).containsExactly("job");
        browser.find(".row-link").click();
        browser.awaitText("#log", "Started job-driver");
        assertThat(browser.texts("[data-action]")).isEmpty();
        browser.photograph("viewer");
        open("/ui/applications/" + other + "/theirs");
        browser.awaitText("#problem", "may not get");
        browser.photograph("forbidden");

        browser.find("[action='/ui/sign-out'] button").click();
        browser.awaitText("h1", "Sign in");
        open(page);
        assertThat(browser.texts(".sign-in [role=alert]")).isEmpty();
        signIn(user("editor", "stoker-edit"));
        browser.find("[data-action=stop]").click();
        browser.find("#confirm-yes").click();

        browser.awaitText("#state", "Stopped");
        browser.awaitText("#events", "by system:serviceaccount:" + namespace + ":editor");
        browser.photograph("editor");
        open("/");
        assertThat(browser.texts(".row-link")).containsExactly("job");
        assertThat(browser.complaints()).isEmpty();
        api.delete(other, "theirs").expect(200);
    }

    @Test
    void anExpiredTokenIsRefusedAndTheNextOneLeadsToTheWantedPage() {
        api.submit(kubeflow("job"));
        user("viewer", "stoker-view");
        Duration hour = Duration.ofHours(1);
        open(page);

        signIn("two words");
        browser.awaitText(".sign-in [role=alert]", "This is not a token");
        signIn(Tokens.expiringAt(Instant.now().minus(hour), namespace, "viewer"));
        browser.awaitText(".sign-in [role=alert]", "may have expired");
        browser.photograph("sign-in-refused");
        signIn(Tokens.expiringAt(Instant.now().plus(hour), namespace, "viewer"));

        browser.awaitText("h1", "job");
    }

    @Test
    void anOpenPageWhoseTokenEndsSaysSoAndComesBackAfterANewOne() {
        api.submit(kubeflow("job"));
        String lasting = user("viewer", "stoker-view");
        kubectl.run("create", "secret", "generic", "session");
        open(page);
        signIn(kubectl.run("create", "token", "viewer", "--bound-object-kind=Secret", "--bound-object-name=session"));
        browser.awaitText("#connection", "Live");

        kubectl.run("delete", "secret", "session");

        browser.awaitText(".sign-in [role=alert]", "Your token has expired or was revoked");
        browser.photograph("sign-in-again");
        signIn(lasting);
        browser.awaitText("#log", "Started job-driver");
    }

    /** The token of a service account that has this ClusterRole in the test's namespace. */
    private String user(String name, String role) {
        cluster.addServiceAccount(namespace, name);
        kubectl.run(
                "create", "rolebinding", name, "--clusterrole=" + role, "--serviceaccount=" + namespace + ":" + name);
        String token = Rights.token(namespace, name);
        Api user = new Api(gateway.url()).with("Authorization", "Bearer " + token);
        Waits.await("the binding")
                .until(() ->
                        user.get(Api.APPLICATIONS + "?namespace=" + namespace).code() == 200);
        return token;
    }

    private void open(String path) {
        browser.open(gateway.url().resolve(path));
    }

    private void signIn(String token) {
        browser.paste("[name=token]", token.strip());
        browser.press(Keys.ENTER);
    }
}
