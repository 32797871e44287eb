package dev.stoker.gateway.watsonx;

import static dev.stoker.gateway.watsonx.IbmApi.ANALYTICS_ENGINE;

import io.smallrye.common.annotation.Blocking;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** The routes of Analytics Engine. An instance is a namespace. */
@Path("/v3/analytics_engines/{namespace}/spark_applications")
@Blocking
public class AnalyticsEngineResource {

    private final IbmApplications applications;

    AnalyticsEngineResource(IbmApplications applications) {
        this.applications = applications;
    }

    @POST
    public CompletionStage<Response> submit(RoutingContext context, String namespace) {
        return applications.submit(context, ANALYTICS_ENGINE, namespace);
    }

    @GET
    public Response list(RoutingContext context, String namespace) {
        return applications.list(context, ANALYTICS_ENGINE, namespace);
    }

    @GET
    @Path("/{id}")
    public Response get(HttpServerRequest http, String namespace, String id) {
        return applications.details(http, ANALYTICS_ENGINE, namespace, id);
    }

    @GET
    @Path("/{id}/state")
    public Response state(HttpServerRequest http, String namespace, String id) {
        return applications.state(http, ANALYTICS_ENGINE, namespace, id);
    }

    @DELETE
    @Path("/{id}")
    public CompletionStage<Response> stop(HttpServerRequest http, String namespace, String id) {
        return applications.stop(http, namespace, List.of(id));
    }
}
