package dev.stoker.gateway.api;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.TopicRecord;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.Verb;
import dev.stoker.gateway.http.JsonResponses;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Applications;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.Page;
import dev.stoker.gateway.readmodel.StatusSummary;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Predicate;

/** Answers queries from the read model. */
@Path("/api/v1")
public class QueryResource {

    private static final int DEFAULT_LIMIT = 100;

    record Items(List<? extends TopicRecord> items) {}

    private final AccessControl access;
    private final Applications applications;

    QueryResource(AccessControl access, Applications applications) {
        this.access = access;
        this.applications = applications;
    }

    @GET
    @Path("/applications")
    public Response list(HttpServerRequest http) {
        QueryParameters parameters = new QueryParameters(http);
        Caller caller = access.caller(http);
        Page page = applications.page(matching(http), parameters.text("cursor"), parameters.limit(DEFAULT_LIMIT));
        return JsonResponses.ok(new Page(
                page.items().stream()
                        .map(status -> access.shown(caller, status))
                        .toList(),
                page.next(),
                page.position()));
    }

    @GET
    @Path("/counts")
    public Response counts(HttpServerRequest http) {
        return JsonResponses.ok(applications.counts(matching(http)));
    }

    @GET
    @Path("/applications/{namespace}/{name}")
    public Response get(HttpServerRequest http, String namespace, String name) {
        ApplicationKey key = existing(http, namespace, name);
        return JsonResponses.ok(access.shown(
                access.caller(http), applications.get(key).orElseThrow(() -> ProblemException.notFound(key))));
    }

    @GET
    @Path("/applications/{namespace}/{name}/events")
    public Response events(HttpServerRequest http, String namespace, String name) {
        return JsonResponses.ok(new Items(applications.events(existing(http, namespace, name))));
    }

    @GET
    @Path("/applications/{namespace}/{name}/spec")
    public Response spec(HttpServerRequest http, String namespace, String name) {
        return JsonResponses.ok(applications
                .spec(existing(http, namespace, name))
                .orElseThrow(() ->
                        ProblemException.unavailable("The spec has not reached this gateway yet. Try again shortly.")));
    }

    @GET
    @Path("/preemptions")
    public Response preemptions(HttpServerRequest http) {
        QueryParameters parameters = new QueryParameters(http);
        Predicate<String> visible = access.visible(access.caller(http), Verb.LIST, parameters.text("namespace"));
        return JsonResponses.ok(new Items(applications.preemptions(visible, parameters.limit(DEFAULT_LIMIT))));
    }

    private Predicate<StatusSummary> matching(HttpServerRequest http) {
        ListFilter filter = ListFilter.parse(http.params()::getAll);
        return filter.within(access.visible(access.caller(http), Verb.LIST, filter.namespace()));
    }

    /** Rights come first, so that a 404 tells nothing to someone who may not look. */
    private ApplicationKey existing(HttpServerRequest http, String namespace, String name) {
        ApplicationKey key = PathNames.key(namespace, name);
        access.require(http, Verb.GET, key);
        if (applications.summary(key).isEmpty()) {
            throw ProblemException.notFound(key);
        }
        return key;
    }
}
