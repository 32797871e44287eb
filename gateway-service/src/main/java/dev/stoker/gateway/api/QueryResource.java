package dev.stoker.gateway.api;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.TopicRecord;
import dev.stoker.gateway.access.Access;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.Verb;
import dev.stoker.gateway.http.Json;
import dev.stoker.gateway.http.Names;
import dev.stoker.gateway.http.Parameters;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Applications;
import dev.stoker.gateway.readmodel.Filter;
import dev.stoker.gateway.readmodel.Page;
import dev.stoker.gateway.readmodel.Summary;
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

    private final Access access;
    private final Applications applications;

    QueryResource(Access access, Applications applications) {
        this.access = access;
        this.applications = applications;
    }

    @GET
    @Path("/applications")
    public Response list(HttpServerRequest http) {
        Parameters parameters = new Parameters(http);
        Caller caller = access.caller(http);
        Page page = applications.page(matching(http), parameters.text("cursor"), parameters.limit(DEFAULT_LIMIT));
        return Json.ok(new Page(
                page.items().stream()
                        .map(status -> access.shown(caller, status))
                        .toList(),
                page.next(),
                page.position()));
    }

    @GET
    @Path("/counts")
    public Response counts(HttpServerRequest http) {
        return Json.ok(applications.counts(matching(http)));
    }

    @GET
    @Path("/applications/{namespace}/{name}")
    public Response get(HttpServerRequest http, String namespace, String name) {
        ApplicationKey key = existing(http, namespace, name);
        return Json.ok(access.shown(
                access.caller(http), applications.get(key).orElseThrow(() -> ProblemException.notFound(key))));
    }

    @GET
    @Path("/applications/{namespace}/{name}/events")
    public Response events(HttpServerRequest http, String namespace, String name) {
        return Json.ok(new Items(applications.events(existing(http, namespace, name))));
    }

    @GET
    @Path("/applications/{namespace}/{name}/spec")
    public Response spec(HttpServerRequest http, String namespace, String name) {
        return Json.ok(applications
                .spec(existing(http, namespace, name))
                .orElseThrow(() ->
                        ProblemException.unavailable("The spec has not reached this gateway yet. Try again shortly.")));
    }

    @GET
    @Path("/preemptions")
    public Response preemptions(HttpServerRequest http) {
        Parameters parameters = new Parameters(http);
        Predicate<String> visible = access.visible(access.caller(http), Verb.LIST, parameters.text("namespace"));
        return Json.ok(new Items(applications.preemptions(visible, parameters.limit(DEFAULT_LIMIT))));
    }

    private Predicate<Summary> matching(HttpServerRequest http) {
        Filter filter = Filter.parse(http.params()::getAll);
        return filter.within(access.visible(access.caller(http), Verb.LIST, filter.namespace()));
    }

    /** Rights come first, so that a 404 tells nothing to someone who may not look. */
    private ApplicationKey existing(HttpServerRequest http, String namespace, String name) {
        ApplicationKey key = Names.key(namespace, name);
        access.require(http, Verb.GET, key);
        if (applications.summary(key).isEmpty()) {
            throw ProblemException.notFound(key);
        }
        return key;
    }
}
