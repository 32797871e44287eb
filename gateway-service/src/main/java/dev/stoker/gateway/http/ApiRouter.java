package dev.stoker.gateway.http;

import dev.stoker.gateway.problem.Problem;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;

/** Adds routes whose paths are only known at run time. They treat HEAD, OPTIONS and other methods as JAX-RS routes do. */
public record ApiRouter(Router router, Executor workers) {

    /** Runs on a worker and may block. A failure is answered with a problem document. */
    public interface Endpoint {
        CompletionStage<Response> call(RoutingContext context);
    }

    public void add(String path, Map<HttpMethod, Endpoint> endpoints) {
        router.route(path).handler(context -> {
            HttpMethod method = context.request().method();
            Endpoint endpoint = endpoints.get(method.equals(HttpMethod.HEAD) ? HttpMethod.GET : method);
            if (endpoint != null) {
                run(endpoint, context);
            } else if (method.equals(HttpMethod.OPTIONS)) {
                context.response()
                        .putHeader("Allow", allowed(endpoints.keySet()))
                        .end();
            } else {
                context.fail(405);
            }
        });
    }

    /** The answer is written by the thread that completes it, so a write that waits for gc takes a worker only once. */
    private void run(Endpoint endpoint, RoutingContext context) {
        HttpServerResponse http = context.response();
        var unused = CompletableFuture.supplyAsync(() -> endpoint.call(context), workers)
                .thenCompose(answer -> answer)
                .whenComplete((response, failure) -> {
                    if (failure != null) {
                        Problem.of(failure)
                                .withWarnings(RequestWarnings.of(context))
                                .sendTo(http);
                    } else if (!http.closed()) {
                        response.getStringHeaders().forEach(http::putHeader);
                        http.setStatusCode(response.getStatus())
                                .end(Buffer.buffer(RequestWarnings.addTo((byte[]) response.getEntity(), context)));
                    }
                });
    }

    private static String allowed(Set<HttpMethod> methods) {
        Set<String> names =
                new TreeSet<>(methods.contains(HttpMethod.GET) ? Set.of("HEAD", "OPTIONS") : Set.of("OPTIONS"));
        methods.forEach(method -> names.add(method.name()));
        return String.join(", ", names);
    }
}
