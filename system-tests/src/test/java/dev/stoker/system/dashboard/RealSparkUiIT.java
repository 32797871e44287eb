package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Relay;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Traefik;
import dev.stoker.system.harness.Waits;
import dev.stoker.system.sandbox.RunningSandbox;
import io.fabric8.kubernetes.api.model.ServicePort;
import io.fabric8.kubernetes.api.model.ServiceSpec;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The Spark UI button, followed into the UI of a real driver. */
class RealSparkUiIT {
    private static final String ENDLESS = "dev.stoker.examples.UntilStopped";

    /** Spares the executors' JVMs, which have no part in the UI. */
    private static final String MASTER = "spark.kubernetes.driver.master";

    private static final String SERVICE_UPSTREAM = "nginx.ingress.kubernetes.io/service-upstream";

    @AutoClose
    private final Browser browser = new Browser();

    @Test
    void inTheSandboxEachOfThreeDriversAtOnceLeadsToItsOwnUi() throws IOException {
        assumeFalse(Cluster.isReal(), "needs the sandbox's own API, so mvn verify runs it");
        try (RunningSandbox sandbox =
                RunningSandbox.up(Scratch.folder("spark-ui"), "--kafka-port", Integer.toString(Ports.free()))) {
            Api api = sandbox.api();
            api.submit(endless(Manifest.kubeflow("default", "kubeflow")));
            api.submit(endless(Manifest.apache("default", "apache")).conf("spark.ui.proxyBase", "/elsewhere"));
            api.submit(Files.readString(Artifacts.locate().example("pi-watsonx.json"))
                    .replace("dev.stoker.examples.Pi", ENDLESS)
                    .replace("[\"10\"]", "[]")
                    .replace("\"conf\": {", "\"conf\": {\"" + MASTER + "\": \"local[1]\","));
            List<String> names = api.get(Api.APPLICATIONS)
                    .json()
                    .path("items")
                    .valueStream()
                    .map(item -> item.path("name").asText())
                    .toList();
            assertThat(names).hasSize(3);

            for (String name : names) {
                ApplicationStatus status = api.awaitState("default", name, State.RUNNING);
                browser.open(api.url().resolve("/ui/applications/default/" + name));
                browser.open(link());
                assertIsTheUiOf(status);
            }
            browser.photograph("spark-ui-sandbox");

            String link = api.status("default", "apache").orElseThrow().driver().uiUrl();
            api.act("default", "apache", "stop");
            api.awaitState("default", "apache", State.STOPPED);
            browser.open(link);
            browser.awaitText("body", "This driver is not running");
            sandbox.endWith("TERM");
        }
    }

    /** Kubernetes refuses endpoints on loopback, so the controller is sent to the Service's address, which is on it. */
    @Test
    void onAClusterItLeadsThroughAnIngressWithAPath() throws IOException {
        Cluster.assumeReal();
        Cluster cluster = Cluster.shared();
        String namespace = cluster.newNamespace();
        String token = cluster.client().getConfiguration().getAutoOAuthToken();
        int port = Ports.free();
        Map<String, String> settings = Map.of(
                "STOKER_SUBMITTER_INGRESS_URL_FORMAT",
                "localhost:" + port + "/{{$appNamespace}}/{{$appName}}",
                "STOKER_EXPOSURE_ANNOTATIONS",
                SERVICE_UPSTREAM);
        try (Traefik unused = Traefik.serve(namespace, port);
                RunningSandbox sandbox = RunningSandbox.upOnCluster(Scratch.folder("ingress"), namespace, settings)) {
            Api api = sandbox.api().with("Authorization", "Bearer " + token);
            api.submit(endless(Manifest.kubeflow(namespace, "web"))
                    .conf("spark.ui.port", Integer.toString(Ports.free()))
                    .with("/spec/sparkUIOptions/servicePort", Ports.free())
                    .with("/spec/sparkUIOptions/ingressAnnotations", Map.of(SERVICE_UPSTREAM, "true")));
            ApplicationStatus status = api.awaitState(namespace, "web", State.RUNNING);
            browser.open(api.url().resolve("/ui/applications/" + namespace + "/web"));
            browser.find("[name=token]").sendKeys(token, Keys.ENTER);
            String link = link();
            assertThat(link).isEqualTo("http://localhost:" + port + "/" + namespace + "/web");

            try (Relay alsoUnused = kubeProxy(namespace, "web-ui-svc")) {
                Api ingress = new Api(URI.create(link));
                Waits.await("the route and the UI").ignoreExceptions().until(() -> ingress.get(
                                URI.create(link).getPath() + "/api/v1/applications")
                        .body()
                        .contains(status.driver().sparkApplicationId()));
                browser.open(link);
                assertIsTheUiOf(status);
                assertThat(browser.evaluate("location.href")).asString().startsWith(link + "/");
                browser.photograph("spark-ui-ingress");
            }
            api.delete(namespace, "web");
            api.awaitGone(namespace, "web");
            sandbox.endWith("TERM");
        } finally {
            RunningSandbox.leaveCluster();
        }
    }

    private static Manifest endless(Manifest manifest) {
        return manifest.with("/spec/mainClass", ENDLESS).conf(MASTER, "local[1]");
    }

    private String link() {
        return browser.find("a[data-key=ui]").getDomProperty("href");
    }

    /** Follows the UI's own links: to a plain page, and to one that its scripts fill from its REST API. */
    private void assertIsTheUiOf(ApplicationStatus status) {
        browser.awaitText("h3", "Spark Jobs");
        browser.find("a.nav-link[href$='/environment/']").click();
        browser.awaitText("body", "spark.app.id " + status.driver().sparkApplicationId());
        browser.find("a.nav-link[href$='/executors/']").click();
        browser.awaitText("#active-executors-table", "driver");
    }

    /** Does for one Service what kube-proxy would. */
    private static Relay kubeProxy(String namespace, String name) throws IOException {
        ServiceSpec service = Cluster.shared()
                .client()
                .services()
                .inNamespace(namespace)
                .withName(name)
                .require()
                .getSpec();
        ServicePort port = service.getPorts().get(0);
        InetSocketAddress address =
                new InetSocketAddress(InetAddress.getAllByName(service.getClusterIP())[0], port.getPort());
        assumeTrue(address.getAddress().isLoopbackAddress(), "needs a cluster whose Service addresses are on loopback");
        return new Relay(
                address,
                URI.create(
                        "http://" + Ports.LOOPBACK + ":" + port.getTargetPort().getIntVal()));
    }
}
