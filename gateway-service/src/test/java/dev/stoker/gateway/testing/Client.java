package dev.stoker.gateway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Calls the gateway under test. */
public record Client(URI base, Map<String, String> headers) {

    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final Duration LIMIT = Duration.ofSeconds(20);

    /** A response, read whole. */
    public record Reply(HttpResponse<String> response) {
        public int code() {
            return response.statusCode();
        }

        public String body() {
            return response.body();
        }

        public String header(String name) {
            return response.headers().firstValue(name).orElse(null);
        }

        /** Its JSON, once the status code has been checked. */
        public JsonNode json(int code) {
            assertThat(code()).as("%s: %s", response.request(), body()).isEqualTo(code);
            try {
                return RecordJson.mapper().readTree(body());
            } catch (IOException e) {
                throw new AssertionError("not JSON: " + body(), e);
            }
        }

        /** Its problem document, which must be complete. */
        public JsonNode problem(int code) {
            JsonNode problem = json(code);
            assertThat(header("Content-Type")).startsWith("application/problem+json");
            assertThat(problem.path("status").asInt()).isEqualTo(code);
            assertThat(problem.path("title").asText()).isNotEmpty();
            assertThat(problem.path("detail").asText()).isNotEmpty();
            assertThat(header("Retry-After") != null).as("Retry-After").isEqualTo(code == 429 || code == 503);
            return problem;
        }

        /** The field that a 400 names first. */
        public String faultyField() {
            return problem(400).at("/errors/0/field").asText();
        }
    }

    public Client with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Client(base, more);
    }

    public Client as(String token) {
        return with("Authorization", "Bearer " + token);
    }

    public Reply get(String path) {
        return send("GET", path, "");
    }

    public Reply send(String method, String path, String body) {
        return begin(method, path, body).join();
    }

    public CompletableFuture<Reply> begin(String method, String path, String body) {
        return begin(method, path, HttpRequest.BodyPublishers.ofString(body));
    }

    public CompletableFuture<Reply> begin(String method, String path, HttpRequest.BodyPublisher body) {
        return HTTP.sendAsync(request(path).method(method, body).build(), HttpResponse.BodyHandlers.ofString())
                .orTimeout(LIMIT.toSeconds(), TimeUnit.SECONDS)
                .thenApply(Reply::new);
    }

    /** Returns once the headers are there; the body is read no faster than the caller reads it. */
    public HttpResponse<InputStream> open(String path) {
        return HTTP.sendAsync(request(path).build(), HttpResponse.BodyHandlers.ofInputStream())
                .join();
    }

    /** Sends this text as it is, for what an HTTP client refuses to send. */
    public Socket raw(String text) {
        try {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), base.getPort());
            socket.setSoTimeout((int) LIMIT.toMillis());
            socket.getOutputStream().write(text.getBytes(UTF_8));
            return socket;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(base.resolve(path)).timeout(LIMIT);
        headers.forEach(request::header);
        return request;
    }
}
