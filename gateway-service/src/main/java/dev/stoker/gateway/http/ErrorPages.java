package dev.stoker.gateway.http;

import dev.stoker.gateway.problem.Problem;
import io.vertx.core.http.HttpServerRequest;

/** Answers a browser that the request filter does not let through to a page. */
public interface ErrorPages {
    void send(Problem problem, HttpServerRequest request);
}
