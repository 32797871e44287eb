package dev.stoker.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** One gateway's HTTP API. */
public final class Api {
    public static final String APPLICATIONS = "/api/v1/applications";
    public static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final URI url;
    private final Map<String, String> headers;

    public Api(URI url) {
        this(url, Map.of());
    }

    private Api(URI url, Map<String, String> headers) {
        this.url = url;
        this.headers = headers;
    }

    /** A response, read whole. */
    public record Reply(int code, HttpHeaders headers, String body) {
        public JsonNode json() {
            return as(JsonNode.class);
        }

        public <T> T as(Class<T> type) {
            try {
                return RecordJson.mapper().readValue(body, type);
            } catch (IOException e) {
                throw new AssertionError("Not the expected JSON: " + code + " " + body, e);
            }
        }

        public String header(String name) {
            return headers.firstValue(name).orElse(null);
        }

        public Reply expect(Integer... codes) {
            assertThat(code).as(body).isIn((Object[]) codes);
            return this;
        }
    }

    public static String path(String namespace, String name) {
        return APPLICATIONS + "/" + namespace + "/" + name;
    }

    public URI url() {
        return url;
    }

    /** The same API, with this header on every request. */
    public Api with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Api(url, more);
    }

    /** A request that is yet to be sent, for reading a stream. */
    public HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url.resolve(path)).timeout(Waits.LIMIT);
        headers.forEach(request::header);
        return request;
    }

    public Reply send(String method, String path, byte[] body) {
        try {
            HttpResponse<String> response = HTTP.send(
                    request(path)
                            .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                            .build(),
                    HttpResponse.BodyHandlers.ofString());
            return new Reply(response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** The body is the object's text. */
    public Reply send(String method, String path, Object body) {
        return send(method, path, body.toString().getBytes(UTF_8));
    }

    public Reply get(String path) {
        return send("GET", path, "");
    }

    public Reply post(Object manifest) {
        return send("POST", APPLICATIONS, manifest);
    }

    /** Sends a manifest with files. The query must ask for {@code upload}. */
    public Reply upload(String method, String query, Object manifest, Map<String, byte[]> files) {
        return send(
                method,
                APPLICATIONS + query,
                RecordJson.write(Map.of("manifest", manifest.toString(), "upload", Zips.of(files))));
    }

    public Reply put(Object manifest) {
        return send("PUT", APPLICATIONS, manifest);
    }

    /** Posts a manifest that must be taken. */
    public void submit(Object manifest) {
        post(manifest).expect(201, 202);
    }

    /** The action is {@code stop}, {@code restart}, {@code suspend} or {@code resume}, with any query. */
    public Reply act(String namespace, String name, String action) {
        return send("POST", path(namespace, name) + "/" + action, "");
    }

    public Reply delete(String namespace, String name) {
        return send("DELETE", path(namespace, name), "");
    }

    public Optional<ApplicationStatus> status(String namespace, String name) {
        Reply reply = get(path(namespace, name)).expect(200, 404);
        return reply.code() == 404 ? Optional.empty() : Optional.of(reply.as(ApplicationStatus.class));
    }

    public List<ApplicationEvent> events(String namespace, String name) {
        JsonNode items =
                get(path(namespace, name) + "/events").expect(200).json().get("items");
        return List.of(RecordJson.mapper().convertValue(items, ApplicationEvent[].class));
    }

    /** The first status that passes; a failure shows the last one seen. */
    public ApplicationStatus await(String namespace, String name, Predicate<ApplicationStatus> wanted) {
        return Waits.await(namespace + "/" + name)
                .until(() -> status(namespace, name), status -> status.filter(wanted)
                        .isPresent())
                .orElseThrow();
    }

    public ApplicationStatus awaitState(String namespace, String name, State state) {
        return await(namespace, name, status -> status.state() == state);
    }

    public void awaitGone(String namespace, String name) {
        Waits.await("removal of " + namespace + "/" + name).until(() -> status(namespace, name), Optional::isEmpty);
    }
}
