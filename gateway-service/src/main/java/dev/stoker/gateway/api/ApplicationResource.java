package dev.stoker.gateway.api;

import static dev.stoker.gateway.ServedKinds.APPLICATIONS;

import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.http.JsonResponses;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.ListScope;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.readmodel.TimeWindow;
import dev.stoker.gateway.readmodel.UnknownDrivers;
import io.smallrye.common.annotation.Blocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The routes that only applications have. {@link KindRoutes} has those that they share with every kind. */
@Path("/api/v1")
@Blocking
public class ApplicationResource {
    /** @param total how many there are, beyond the limit too */
    record UnknownDriverList(List<UnknownDriver> items, int total) {}

    private final AccessControl access;
    private final ReadModel readModel;
    private final UnknownDrivers unknown;
    private final WriteHandler writes;
    private final Clock clock;

    ApplicationResource(
            AccessControl access, ReadModel readModel, UnknownDrivers unknown, WriteHandler writes, Clock clock) {
        this.access = access;
        this.readModel = readModel;
        this.unknown = unknown;
        this.writes = writes;
        this.clock = clock;
    }

    @GET
    @Path("/counts")
    public Response counts(HttpServerRequest http) {
        ListFilter filter = new QueryParameters(http).filter(APPLICATIONS);
        Predicate<StatusSummary> wanted = filter.within(visible(http, filter.namespace()));
        return JsonResponses.ok(readModel.counts(new QueryParameters(http).scope(wanted, clock.instant())));
    }

    @GET
    @Path("/usage")
    public Response usage(HttpServerRequest http) {
        QueryParameters parameters = new QueryParameters(http);
        ListFilter filter = ListFilter.parse(http.params()::getAll);
        Predicate<StatusSummary> wanted = filter.within(visible(http, filter.namespace()));
        Instant now = clock.instant();
        TimeWindow window = TimeWindow.parse(http::getParam, now);
        UsageSums sums = new UsageSums(parameters.text("by"), window, now);
        readModel
                .summaries(APPLICATIONS, new ListScope(wanted, window, parameters.flag("removed", true)))
                .forEach(sums::add);
        return JsonResponses.ok(sums.report(parameters.limit(), readModel.historySince()));
    }

    @GET
    @Path("/applications/{namespace}/{name}/spec")
    public Response spec(HttpServerRequest http, String namespace, String name) {
        ObjectKey key = PathNames.key(APPLICATIONS, namespace, name);
        access.require(http, RbacVerb.GET, key);
        return JsonResponses.ok(readModel.existingSpec(key));
    }

    @GET
    @Path("/preemptions")
    public Response preemptions(HttpServerRequest http) {
        QueryParameters parameters = new QueryParameters(http);
        Predicate<String> visible = visible(http, parameters.text("namespace"));
        return JsonResponses.ok(new KindRoutes.Items(readModel.preemptions(visible, parameters.limit())));
    }

    /** The driver pods of which Kafka has no record. */
    @GET
    @Path("/unknown-drivers")
    public Response unknownDrivers(HttpServerRequest http) {
        QueryParameters parameters = new QueryParameters(http);
        List<UnknownDriver> visible = access.listable(access.caller(http), unknown.all(), parameters.text("namespace"));
        return JsonResponses.ok(
                new UnknownDriverList(visible.stream().limit(parameters.limit()).toList(), visible.size()));
    }

    @DELETE
    @Path("/unknown-drivers/{namespace}/{name}")
    public CompletionStage<Response> removeUnknownDriver(HttpServerRequest http, String namespace, String name) {
        ObjectKey key = PathNames.key(APPLICATIONS, namespace, name);
        Caller caller = access.caller(http);
        access.require(caller, RbacVerb.DELETE_PODS, APPLICATIONS, namespace, null);
        WriteHandler.refuseDryRun(http);
        Request request =
                new Request.RemoveUnknownDriversRequested(writes.idOf(http), namespace, name, caller.user(), null);
        return writes.respond(http, key, request, List.of());
    }

    private Predicate<String> visible(HttpServerRequest http, @Nullable String namespace) {
        return access.visible(access.caller(http), APPLICATIONS, namespace);
    }
}
