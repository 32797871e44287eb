package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.State;
import dev.stoker.system.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the page and {@code stoker status} say of the Spark UI, where the server has no URL pattern. */
class SparkUiIT extends BrowserTest {
    private static final String LINK = "a[data-key=ui]";

    private Cli cli;

    @BeforeEach
    void copyTheCommand(@TempDir Path folder) {
        cli = new Cli(folder, api.url(), namespace);
    }

    @Test
    void withoutAnIngressThereIsAPortForwardAndNoLinkUntilTheDriverEnds() {
        api.submit(kubeflow("job").conf("spark.ui.port", "4050").with("/spec/sparkUIOptions/servicePort", 80));
        String command = "kubectl port-forward -n " + namespace + " service/job-ui-svc 4040:80";

        assertThat(show("job")).contains("http://localhost:4040 after: " + command);
        assertThat(browser.texts("#port-forward pre")).containsExactly(command);
        assertThat(browser.texts(LINK)).isEmpty();
        assertThat(cluster.client()
                        .services()
                        .inNamespace(namespace)
                        .withName("job-ui-svc")
                        .require()
                        .getSpec()
                        .getPorts())
                .extracting(port -> port.getPort() + ":" + port.getTargetPort().getIntVal())
                .containsExactly("80:4050");
        browser.find("#port-forward pre").click();
        assertThat(browser.evaluate("getSelection().toString().trim()")).isEqualTo(command);
        browser.photograph("port-forward");

        node.exit(awaitDriver("job", 1), 0);
        browser.awaitText("#state", "Succeeded");
        assertThat(browser.texts("#port-forward")).isEmpty();
        assertThat(cli.run("status", "job").output()).doesNotContain("Spark UI");
    }

    @Test
    void theManifestsOwnIngressIsALink() {
        Map<String, Object> backend = Map.of("service", Map.of("name", "web", "port", Map.of("number", 80)));
        Map<String, Object> paths =
                Map.of("paths", List.of(Map.of("path", "/", "pathType", "Prefix", "backend", backend)));
        api.submit(apache("job")
                .with(
                        "/spec/driverServiceIngressList",
                        List.of(Map.of(
                                "serviceMetadata", Map.of("name", "web"),
                                "serviceSpec", Map.of("ports", List.of(Map.of("port", 80, "targetPort", 4040))),
                                "ingressSpec",
                                        Map.of("rules", List.of(Map.of("host", "job.apps.test", "http", paths)))))));

        assertThat(show("job")).containsPattern("Spark UI: +http://job.apps.test\n");
        assertThat(browser.find(LINK).getDomAttribute("href")).isEqualTo("http://job.apps.test");
        assertThat(browser.texts("#port-forward")).isEmpty();
    }

    @Test
    void aUiThatIsSwitchedOffIsNotOffered() {
        api.submit(kubeflow("job").conf("spark.ui.enabled", "false"));

        assertThat(show("job")).contains("job-driver").doesNotContain("Spark UI");
        assertThat(browser.texts(LINK + ", #port-forward")).isEmpty();
    }

    /** Opens the running application's page, and returns what the command prints for it. */
    private String show(String name) {
        awaitState(name, State.RUNNING);
        open(page(name));
        browser.awaitText("#state", "Running");
        return cli.run("status", name).output();
    }
}
