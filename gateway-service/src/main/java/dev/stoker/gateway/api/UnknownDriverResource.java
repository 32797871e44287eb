package dev.stoker.gateway.api;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.Request;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.Verb;
import dev.stoker.gateway.http.JsonResponses;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.UnknownDrivers;
import io.smallrye.common.annotation.Blocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Lists and removes the driver pods of which Kafka has no record. */
@Path("/api/v1/unknown-drivers")
@Blocking
public class UnknownDriverResource {
    private static final int DEFAULT_LIMIT = 100;

    /** @param total how many there are, beyond the limit too */
    record Listed(List<UnknownDriver> items, int total) {}

    private final AccessControl access;
    private final UnknownDrivers unknown;
    private final WriteHandler writes;

    UnknownDriverResource(AccessControl access, UnknownDrivers unknown, WriteHandler writes) {
        this.access = access;
        this.unknown = unknown;
        this.writes = writes;
    }

    @GET
    public Response list(HttpServerRequest http) {
        QueryParameters parameters = new QueryParameters(http);
        List<UnknownDriver> visible = access.listable(access.caller(http), unknown.all(), parameters.text("namespace"));
        return JsonResponses.ok(new Listed(
                visible.stream().limit(parameters.limit(DEFAULT_LIMIT)).toList(), visible.size()));
    }

    @DELETE
    @Path("/{namespace}/{name}")
    public CompletionStage<Response> remove(HttpServerRequest http, String namespace, String name) {
        ApplicationKey key = PathNames.key(namespace, name);
        Caller caller = access.caller(http);
        access.require(caller, Verb.DELETE_PODS, namespace, null);
        if (new QueryParameters(http).dryRun()) {
            throw ProblemException.invalid("dryRun", "only a manifest can be tried out; nothing was done");
        }
        Request request =
                new Request.RemoveUnknownDriversRequested(writes.idOf(http), namespace, name, caller.user(), null);
        return WriteResponse.of(writes, http, key, request, List.of());
    }
}
