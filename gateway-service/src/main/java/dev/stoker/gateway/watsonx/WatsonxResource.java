package dev.stoker.gateway.watsonx;

import dev.stoker.gateway.http.QueryParameters;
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

/** The routes of watsonx.data. An engine is a namespace. */
@Path("/lakehouse/api/{version: v2|v3}/spark_engines/{engine}/applications")
@Blocking
public class WatsonxResource {

    private final IbmApplications applications;

    WatsonxResource(IbmApplications applications) {
        this.applications = applications;
    }

    @POST
    public CompletionStage<Response> submit(RoutingContext context, String version, String engine) {
        return applications.submit(context, IbmApi.watsonx(version), engine);
    }

    @GET
    public Response list(RoutingContext context, String version, String engine) {
        return applications.list(context, IbmApi.watsonx(version), engine);
    }

    @GET
    @Path("/{id}")
    public Response get(HttpServerRequest http, String version, String engine, String id) {
        return applications.details(http, IbmApi.watsonx(version), engine, id);
    }

    @GET
    @Path("/{id}/state")
    public Response state(HttpServerRequest http, String version, String engine, String id) {
        return applications.state(http, IbmApi.watsonx(version), engine, id);
    }

    @DELETE
    @Path("/{id}")
    public CompletionStage<Response> stop(HttpServerRequest http, String engine, String id) {
        return applications.stop(http, engine, List.of(id));
    }

    @DELETE
    public CompletionStage<Response> stopSeveral(HttpServerRequest http, String engine) {
        return applications.stop(http, engine, WatsonxFilter.commaList(new QueryParameters(http), "application_id"));
    }
}
