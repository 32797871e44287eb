package dev.stoker.sandbox.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.sandbox.store.ApiException;
import dev.stoker.sandbox.store.ObjectJson;
import dev.stoker.sandbox.store.ResourceTypes;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks a request's token, reads its body, and finds what its path names. */
final class Router implements Handler<HttpServerRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(Router.class);
    private static final int MAX_BODY = 3 * 1024 * 1024;

    private final ServerCredentials credentials;
    private final ResourceTypes resourceTypes;
    private final Discovery discovery;
    private final Verbs verbs;

    Router(ServerCredentials credentials, ResourceTypes resourceTypes, Verbs verbs) {
        this.credentials = credentials;
        this.resourceTypes = resourceTypes;
        this.discovery = new Discovery(resourceTypes);
        this.verbs = verbs;
    }

    @Override
    public void handle(HttpServerRequest request) {
        if (!credentials.accept(request.getHeader("Authorization"))) {
            refuse(request, new ApiException(401, "Unauthorized", "Unauthorized: use the sandbox's kubeconfig"));
        } else if (request.method().equals(HttpMethod.GET)) {
            answer(request, Buffer.buffer());
        } else {
            readBody(request, body -> answer(request, body));
        }
    }

    private void answer(HttpServerRequest request, Buffer body) {
        try {
            route(request, body);
        } catch (ApiException e) {
            refuse(request, e);
        } catch (IllegalArgumentException | UnsupportedOperationException e) {
            refuse(request, ApiException.badRequest("malformed request: " + e.getMessage()));
        } catch (RuntimeException e) {
            LOG.warn("Cannot answer {} {}", request.method(), request.path(), e);
            refuse(request, new ApiException(500, "InternalError", e.toString()));
        }
    }

    private void route(HttpServerRequest request, Buffer body) {
        List<String> path = Arrays.stream(request.path().split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .map(segment -> URLDecoder.decode(segment, StandardCharsets.UTF_8))
                .toList();
        switch (String.join("/", path)) {
            case "healthz", "livez", "readyz" -> request.response().end("ok");
            // An empty protocol buffer: a schema that knows no type, so that kubectl's validation lets all pass.
            case "openapi/v2" ->
                request.response()
                        .putHeader("Content-Type", "application/octet-stream")
                        .end();
            case "version" -> ResourceRequest.reply(request, 200, discovery.version());
            case "api" -> ResourceRequest.reply(request, 200, discovery.coreVersions());
            case "apis" -> ResourceRequest.reply(request, 200, discovery.groups());
            default -> routeGroup(request, path, body);
        }
    }

    private void routeGroup(HttpServerRequest request, List<String> path, Buffer body) {
        boolean core = !path.isEmpty() && path.get(0).equals("api");
        if (!core && (path.isEmpty() || !path.get(0).equals("apis"))) {
            throw unknown();
        }
        String group = core ? "" : path.get(1);
        List<String> rest = path.subList(core ? 1 : 2, path.size());
        if (rest.size() <= 1) {
            Optional<JsonNode> found =
                    rest.isEmpty() ? discovery.group(group) : discovery.resources(group, rest.get(0));
            ResourceRequest.reply(request, 200, found.orElseThrow(Router::unknown));
            return;
        }
        ResourceRequest call = ResourceRequest.of(
                        request, resourceTypes, group, rest.get(0), rest.subList(1, rest.size()))
                .orElseThrow(Router::unknown);
        if (call.header("Content-Type").contains("protobuf")) {
            throw new ApiException(
                    415,
                    "UnsupportedMediaType",
                    "the sandbox reads JSON and YAML only: add `--dry-run=client -o yaml | kubectl apply -f -`");
        }
        verbs.answer(
                call,
                body.length() == 0 ? ObjectJson.object() : ObjectJson.parse(body.toString(StandardCharsets.UTF_8)));
    }

    private static void readBody(HttpServerRequest request, Consumer<Buffer> then) {
        Buffer body = Buffer.buffer();
        request.handler(chunk -> {
            if (body.length() <= MAX_BODY) {
                body.appendBuffer(chunk);
            }
        });
        request.endHandler(end -> {
            if (body.length() > MAX_BODY) {
                refuse(request, new ApiException(413, "RequestEntityTooLarge", "the limit is " + MAX_BODY + " bytes"));
            } else {
                then.accept(body);
            }
        });
    }

    static ApiException unknown() {
        return new ApiException(404, "NotFound", "the server could not find the requested resource");
    }

    private static void refuse(HttpServerRequest request, ApiException refusal) {
        ResourceRequest.reply(request, refusal.code(), refusal.status());
    }
}
