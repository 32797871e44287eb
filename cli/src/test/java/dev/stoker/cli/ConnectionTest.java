package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.problem;
import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.cli.api.ServerAddress;
import java.io.File;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ConnectionTest extends CommandTestBase {
    private static final String STATUS = "GET /applications/default/etl";

    @Test
    void anUnreachableServerGetsOneSentenceAndTheCure() {
        String url = gateway.url();
        gateway.close();

        assertThat(stoker("list"))
                .isEqualTo(new Run(
                        5,
                        "",
                        "error: Cannot reach Stoker at " + url + ": nothing listens there. Start a sandbox with"
                                + " `bin/stoker up`, or name your server with --server or STOKER_SERVER.\n"));
    }

    @Test
    void anotherProgramOnThePortIsToldApart() {
        assertThat(stoker("list").err()).contains("(HTTP 404) is not Stoker's");
        gateway.on("GET /applications", reply(200, "<html>Welcome</html>"));
        assertThat(stoker("list").err()).contains("(HTTP 200) is not Stoker's");
    }

    @Test
    void aWrongAddressOrNameIsRefusedBeforeAnythingIsSent() {
        assertThat(stoker("list", "--server", "ftp://localhost").err()).contains("must be an address such as");
        assertThat(stoker("delete", "a/b/c").exit()).isEqualTo(2);
        assertThat(stoker("delete", "../..").exit()).isEqualTo(2);
        assertThat(stoker("delete", "ads/etl", "-n", "other").exit()).isEqualTo(2);
        assertThat(gateway.requests).isEmpty();
    }

    @Test
    void aFlagGoesBeforeTheEnvironment() {
        gateway.on(STATUS, reply(200, failed(1)));
        environment.put("STOKER_TOKEN", "from-environment\n");

        status();
        status("--token=from-flag");

        assertThat(tokens()).containsExactly("Bearer from-environment", "Bearer from-flag");
    }

    @Test
    void aMalformedTokenIsNotEchoed() {
        Run run = status("--token=secret\nvalue");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).doesNotContain("secret");
    }

    @Test
    void theKubeconfigsTokenIsSentOnlyWhenTheServerAsks() {
        gateway.on(STATUS, reply(200, failed(1)), problem(401, "A token is needed"), reply(200, failed(1)));
        file(".kube/config", kubeconfig("{token: from-kubeconfig}"));
        environment.put("HOME", folder.toString());

        assertThat(status().exit()).isZero();
        assertThat(status().exit()).isZero();

        assertThat(tokens()).containsExactly(null, null, "Bearer from-kubeconfig");
    }

    @Test
    void onlyAnEncryptedOrLocalServerIsPrivateEnoughForThat() {
        assertThat(new ServerAddress("https://stoker.invalid", null).isPrivate())
                .isTrue();
        assertThat(new ServerAddress("127.0.0.1:8080", null).isPrivate()).isTrue();
        assertThat(new ServerAddress("http://stoker.invalid", null).isPrivate()).isFalse();
        assertThat(new ServerAddress("http://127.0.0.1.invalid", null).isPrivate())
                .isFalse();
    }

    @Test
    void kubeconfigsAreMergedAndATokenFileIsBesideItsOwn() {
        gateway.on(STATUS, problem(401, "No"));
        file("second/token", "from-file\n");
        environment.put(
                "KUBECONFIG",
                String.join(
                        File.pathSeparator,
                        file("first", "current-context: other\ncontexts: [{name: other, context: {user: me}}]"),
                        folder.resolve("absent").toString(),
                        file("second/config", kubeconfig("{tokenFile: token}"))));

        Run run = status();

        assertThat(tokens()).containsExactly(null, "Bearer from-file");
        assertThat(run.exit()).isEqualTo(4);
        assertThat(status("--context=absent").err()).contains("no context named \"absent\"");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aCredentialPluginGivesTheToken() {
        gateway.on(STATUS, problem(401, "No"), reply(200, failed(1)));
        String plugin = file("plugin.sh", "echo '{\"status\": {\"token\": \"'$WHO'\"}}'");
        String user = "{exec: {command: sh, args: ['" + plugin + "'], env: [{name: WHO, value: from-plugin}]}}";

        status("--kubeconfig=" + file("config", kubeconfig(user)));

        assertThat(tokens()).endsWith("Bearer from-plugin");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aCredentialPluginGetsItsArgumentsAsTypedAndMayWriteWarnings() {
        gateway.on(STATUS, problem(401, "No"), reply(200, failed(1)));
        String plugin = file("plugin.sh", """
                echo 'a warning of the plug-in' >&2
                echo '{"status": {"token": "'$1${KUBERNETES_EXEC_INFO:+-informed}'"}}'
                """);
        String user = "{exec: {command: sh, args: ['" + plugin + "', a$b], env: null}}";

        status("--kubeconfig=" + file("config", kubeconfig(user)));

        assertThat(tokens()).endsWith("Bearer a$b-informed");
    }

    @Test
    void emptyKubeconfigsAreSkippedAndAnAuthProviderGivesItsIdToken() {
        gateway.on(STATUS, problem(401, "No"), reply(200, failed(1)));
        environment.put(
                "KUBECONFIG",
                String.join(
                        File.pathSeparator,
                        file("empty", ""),
                        file("new", "apiVersion: v1\nkind: Config\ncontexts: null\nusers: null\ncurrent-context: ''"),
                        file("config", kubeconfig("{auth-provider: {config: {access-token: a, id-token: b}}}"))));

        status();

        assertThat(tokens()).endsWith("Bearer b");
    }

    @Test
    void aKubeconfigOfAnotherShapeIsNotQuoted() {
        gateway.on(STATUS, problem(401, "No"));

        Run run = status("--kubeconfig=" + file("config", "users: secret"));

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("not a valid kubeconfig").doesNotContain("secret");
    }

    @Test
    void aKubeconfigWithoutATokenOrWithBrokenYamlNamesTheCure() {
        gateway.on(STATUS, problem(401, "No"));

        Run certificate = status("--kubeconfig=" + file("a", kubeconfig("{client-certificate-data: abc}")));
        Run broken = status("--kubeconfig=" + file("b", kubeconfig("{token: [secret}")));

        assertThat(certificate.exit()).isEqualTo(4);
        assertThat(certificate.err()).contains("kubectl create token");
        assertThat(broken.err()).contains("not valid YAML at line 3").doesNotContain("secret");
    }

    private Run status(String... flag) {
        return flag.length == 0
                ? stoker("status", "etl", "-o", "json")
                : stoker(flag[0], "status", "etl", "-o", "json");
    }

    private List<String> tokens() {
        return gateway.requests.stream()
                .map(request -> request.header("Authorization"))
                .toList();
    }

    private static String kubeconfig(String user) {
        return "current-context: mine\ncontexts: [{name: mine, context: {user: me}}]\nusers: [{name: me, user: " + user
                + "}]\n";
    }
}
