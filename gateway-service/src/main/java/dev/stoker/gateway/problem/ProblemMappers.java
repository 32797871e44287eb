package dev.stoker.gateway.problem;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Makes a problem document of whatever a route throws, and of the router's own refusals. */
@Singleton
public class ProblemMappers {

    @ServerExceptionMapper
    public Response refused(WebApplicationException refusal, HttpServerRequest request) {
        int status = refusal.getResponse().getStatus();
        return status < 400 ? refusal.getResponse() : response(Problem.of(status), request);
    }

    @ServerExceptionMapper
    public Response failed(Throwable failure, HttpServerRequest request) {
        return response(Problem.of(failure), request);
    }

    void onRouter(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).failureHandler(context -> {
            boolean refusal = context.statusCode() >= 400 && context.statusCode() < 500;
            if (!context.response().closed()) {
                (refusal || context.failure() == null
                                ? Problem.of(context.statusCode())
                                : Problem.of(context.failure()))
                        .answer(context.request());
            }
        });
    }

    private static Response response(Problem problem, HttpServerRequest request) {
        Response.ResponseBuilder response = Response.status(problem.status()).entity(problem.bodyFor(request));
        problem.headers().forEach(response::header);
        return response.build();
    }
}
