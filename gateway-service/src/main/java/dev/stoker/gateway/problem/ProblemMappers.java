package dev.stoker.gateway.problem;

import dev.stoker.events.RecordJson;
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
    public Response refused(WebApplicationException refusal) {
        int status = refusal.getResponse().getStatus();
        return status < 400 ? refusal.getResponse() : response(Problem.of(status));
    }

    @ServerExceptionMapper
    public Response failed(Throwable failure) {
        return response(Problem.of(failure));
    }

    void onRouter(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).failureHandler(context -> {
            boolean refusal = context.statusCode() >= 400 && context.statusCode() < 500;
            if (!context.response().closed()) {
                (refusal || context.failure() == null
                                ? Problem.of(context.statusCode())
                                : Problem.of(context.failure()))
                        .sendTo(context.response());
            }
        });
    }

    private static Response response(Problem problem) {
        Response.ResponseBuilder response = Response.status(problem.status()).entity(RecordJson.write(problem));
        problem.headers().forEach(response::header);
        return response.build();
    }
}
