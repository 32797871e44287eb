package dev.stoker.submitter.cluster;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.connectors.kubernetes.ApiWarnings;
import dev.stoker.connectors.kubernetes.RetryAfterInterceptor;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.http.HttpClient;
import io.fabric8.kubernetes.client.http.HttpRequest;
import io.fabric8.kubernetes.client.http.HttpResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/**
 * Plain JSON over fabric8's connections and credentials. Its typed calls would bind every reply to a model, look up
 * each custom kind first, and repeat a create behind the caller's back.
 */
public final class HttpKubernetesApi implements KubernetesApi {
    /** The keys of {@code managedFields} hold names and uids. Each would have Jackson copy its table of known names. */
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build());

    private static final String JSON_TYPE = "application/json";

    private static final String METADATA_ONLY =
            JSON_TYPE + ";as=PartialObjectMetadata;g=meta.k8s.io;v=v1, " + JSON_TYPE;

    private final HttpClient http;
    private final String server;
    private final Duration timeout;

    public HttpKubernetesApi(KubernetesClient client, Duration timeout) {
        this.http = ApiCalls.withoutRetries(client, timeout).getHttpClient();
        this.server = client.getMasterUrl().toString().replaceFirst("/*$", "/");
        this.timeout = timeout;
    }

    @Override
    public ApiReply create(JsonNode object) {
        return send(request(ObjectRef.of(object).collectionPath() + "?fieldManager=stoker")
                .setHeader("Accept", METADATA_ONLY)
                .post(JSON_TYPE, object.toString()));
    }

    @Override
    public ApiReply get(ObjectRef object) {
        return send(request(object.path()));
    }

    @Override
    public ApiReply patch(ObjectRef object, JsonNode patch) {
        return send(request(object.path()).patch("application/merge-patch+json", patch.toString()));
    }

    @Override
    public ApiReply delete(ObjectRef object, String uid, boolean force) {
        ObjectNode options = JSON.createObjectNode()
                .put("apiVersion", "v1")
                .put("kind", "DeleteOptions")
                .put("propagationPolicy", "Background");
        options.putObject("preconditions").put("uid", uid);
        if (force) {
            options.put("gracePeriodSeconds", 0);
        }
        return send(request(object.path()).delete(JSON_TYPE, options.toString()));
    }

    @Override
    public ApiReply listPods(String namespace, Map<String, String> labels) {
        String selector = labels.entrySet().stream()
                .map(label -> label.getKey() + "=" + label.getValue())
                .collect(Collectors.joining(","));
        return send(request(ObjectRef.pod(namespace, "").collectionPath() + "?resourceVersion=0&labelSelector="
                + ObjectRef.encode(selector)));
    }

    private HttpRequest.Builder request(String path) {
        return http.newHttpRequestBuilder().uri(server + path).header("Accept", JSON_TYPE);
    }

    private ApiReply send(HttpRequest.Builder request) {
        CompletableFuture<HttpResponse<byte[]>> response;
        try {
            response = http.sendAsync(request.build(), byte[].class);
        } catch (KubernetesClientException heldBack) {
            return ApiReply.of(heldBack.getCode(), RetryAfterInterceptor.MESSAGE);
        }
        try {
            return read(response.get(timeout.toMillis(), TimeUnit.MILLISECONDS));
        } catch (TimeoutException e) {
            response.cancel(true);
            return ApiReply.of(0, "no answer within " + timeout.toSeconds() + " s");
        } catch (ExecutionException e) {
            return ApiReply.of(0, "the API server is unreachable (" + ApiCalls.describe(e) + ")");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return ApiReply.of(0, "the submitter is stopping");
        }
    }

    private static ApiReply read(HttpResponse<byte[]> response) {
        if (RetryAfterInterceptor.delay(response).isPresent()) {
            // In the words of the calls that are now held back, so that the reason for the wait does not flicker.
            return ApiReply.of(response.code(), RetryAfterInterceptor.MESSAGE);
        }
        try {
            JsonNode body = JSON.readTree(response.body() == null ? new byte[0] : response.body());
            if (body.isObject()) {
                return new ApiReply(response.code(), body, ApiWarnings.of(response));
            }
        } catch (IOException notJson) {
            // A proxy's error page, or a reply that was cut short; both are handled below.
        }
        return response.isSuccessful()
                ? ApiReply.of(0, "the API server's reply was cut short")
                : ApiReply.of(response.code(), "HTTP " + response.code());
    }
}
