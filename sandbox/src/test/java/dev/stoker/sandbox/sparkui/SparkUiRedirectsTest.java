package dev.stoker.sandbox.sparkui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkUiRedirectsTest {
    private final HttpClient http = HttpClient.newHttpClient();
    private Path portFile;
    private SparkUiRedirects redirects;

    @BeforeEach
    void start(@TempDir Path folder) {
        portFile = folder.resolve("port");
        redirects = SparkUiRedirects.start(portFile);
    }

    @AfterEach
    void stop() {
        redirects.close();
    }

    @Test
    void aLinkWaitsForTheUiThenLeadsToItAndEndsWithTheDriver() throws Exception {
        int port = add("spark-1");
        assertThat(add("spark-2")).isNotEqualTo(port);
        assertThat(get("spark-1").statusCode()).isEqualTo(503);
        assertThat(get("spark-1").headers().firstValue("Refresh")).hasValue("1");

        AtomicReference<String> page = new AtomicReference<>("Spark is starting up. Please wait a while.");
        HttpServer ui = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        ui.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(page.get().getBytes(UTF_8));
            }
        });
        ui.start();
        try {
            assertThat(get("spark-1").statusCode()).isEqualTo(503);
            page.set("Spark Jobs");
            String origin = "http://localhost:" + port;
            assertThat(get("spark-1").headers().firstValue("Location")).hasValue(origin + "/");
            assertThat(get("spark-1/jobs/job/?id=1").headers().firstValue("Location"))
                    .hasValue(origin + "/jobs/job/?id=1");
            assertThat(get("spark-2").statusCode()).isEqualTo(503);

            redirects.remove("spark-1");
            assertThat(get("spark-1").statusCode()).isEqualTo(404);
        } finally {
            ui.stop(0);
        }
        assertThat(get("").statusCode()).isEqualTo(404);
    }

    @Test
    void theUrlsOutlastARestartUnlessTheirPortIsTaken() {
        String format = redirects.urlFormat();
        try (SparkUiRedirects second = SparkUiRedirects.start(portFile.resolveSibling("other"))) {
            assertThat(second.urlFormat()).isNotEqualTo(format);
        }
        redirects.close();
        redirects = SparkUiRedirects.start(portFile);

        assertThat(redirects.urlFormat()).isEqualTo(format);
        try (SparkUiRedirects second = SparkUiRedirects.start(portFile)) {
            assertThat(second.urlFormat()).isNotEqualTo(format);
        }
    }

    private int add(String appId) {
        Properties settings = new Properties();
        settings.setProperty("spark.ui.proxyBase", "/" + appId);
        redirects.add(appId, settings);
        assertThat(settings).containsOnlyKeys("spark.ui.port");
        return Integer.parseInt(settings.getProperty("spark.ui.port"));
    }

    private HttpResponse<String> get(String path) throws IOException, InterruptedException {
        URI url = URI.create(redirects.urlFormat().replace("{{$appId}}", path));
        return http.send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString());
    }
}
