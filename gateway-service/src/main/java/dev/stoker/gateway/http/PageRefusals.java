package dev.stoker.gateway.http;

import dev.stoker.gateway.problem.Problem;
import io.vertx.core.http.HttpServerRequest;

/** Answers a browser that the gate does not let through to a page. */
public interface PageRefusals {
    void send(Problem problem, HttpServerRequest request);
}
