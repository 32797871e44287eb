package dev.stoker.gateway.watsonx;

import static dev.stoker.gateway.ServedKinds.APPLICATIONS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.api.Submissions;
import dev.stoker.gateway.api.Submissions.CheckedSubmission;
import dev.stoker.gateway.api.Warnings;
import dev.stoker.gateway.api.WriteHandler;
import dev.stoker.gateway.http.JsonResponses;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ListScope;
import dev.stoker.gateway.readmodel.Page;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Fault;
import dev.stoker.spec.Format;
import io.smallrye.common.annotation.Blocking;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The routes of watsonx.data. An engine is a namespace, and an id is an application's name. */
@Path("/lakehouse/api/{version: v2|v3}/spark_engines/{engine}/applications")
@Blocking
public class WatsonxResource {

    private static final int DEFAULT_LIMIT = 1000;

    /** @param next where there are more: its {@code start} is the parameter that asks for them */
    record Listing(List<ObjectNode> applications, @Nullable NextPage next) {}

    record NextPage(String start) {}

    private final AccessControl access;
    private final ReadModel readModel;
    private final Submissions submissions;
    private final WriteHandler writes;
    private final Clock clock;

    WatsonxResource(
            AccessControl access, ReadModel readModel, Submissions submissions, WriteHandler writes, Clock clock) {
        this.access = access;
        this.readModel = readModel;
        this.submissions = submissions;
        this.writes = writes;
        this.clock = clock;
    }

    /** A repeat gets the first submission's answer, status code included. */
    @POST
    public CompletionStage<Response> submit(RoutingContext context, String version, String engine) {
        access.require(access.caller(context.request()), RbacVerb.CREATE, APPLICATIONS, engine, null);
        refuseDryRun(context.request());
        CheckedSubmission submission = submissions.read(context, APPLICATIONS, Request.Mode.CREATE, engine);
        ObjectKey key = submission.manifest().key();
        if (!(submission.manifest().spec() instanceof ApplicationSpec spec)
                || spec.format() != Format.WATSONX
                || !key.namespace().equals(engine)) {
            throw ProblemException.invalid(
                    "application_details",
                    "expected a watsonx.data payload; other manifests go to /api/v1/applications");
        }
        ObjectNode accepted = new WatsonxDocuments(version).accepted(key.name());
        List<Fault> found = submission.manifest().warnings();
        return writes.perform(context.request(), key, submission.request(), found)
                .thenApply(answer -> {
                    List<Fault> warnings = answer.map(agreed -> Warnings.of(List.of(), agreed, found))
                            .orElse(found);
                    return JsonResponses.response(
                                    answer.isPresent() ? 201 : 202,
                                    warnings.isEmpty() ? accepted : Warnings.put(accepted, warnings))
                            .build();
                });
    }

    @GET
    public Response list(HttpServerRequest http, String version, String engine) {
        access.require(access.caller(http), RbacVerb.LIST, APPLICATIONS, engine, null);
        QueryParameters parameters = new QueryParameters(http);
        Page<ApplicationStatus> page = readModel.page(
                APPLICATIONS,
                ApplicationStatus.class,
                ListScope.of(WatsonxFilter.of(engine, parameters, clock.instant())),
                parameters.text("start"),
                parameters.limit(DEFAULT_LIMIT));
        WatsonxDocuments documents = new WatsonxDocuments(version);
        return JsonResponses.ok(new Listing(
                page.items().stream()
                        .map(status -> documents.summary(status, specOf(status)))
                        .toList(),
                page.next() == null ? null : new NextPage(page.next())));
    }

    @GET
    @Path("/{id}")
    public Response get(HttpServerRequest http, String version, String engine, String id) {
        ApplicationStatus status = statusOf(http, PathNames.key(APPLICATIONS, engine, id));
        return JsonResponses.ok(new WatsonxDocuments(version).details(status, specOf(status)));
    }

    @GET
    @Path("/{id}/state")
    public Response state(HttpServerRequest http, String version, String engine, String id) {
        return JsonResponses.ok(
                new WatsonxDocuments(version).state(statusOf(http, PathNames.key(APPLICATIONS, engine, id))));
    }

    @DELETE
    @Path("/{id}")
    public CompletionStage<Response> stop(HttpServerRequest http, String engine, String id) {
        return stopAll(http, engine, List.of(id));
    }

    @DELETE
    public CompletionStage<Response> stopSeveral(HttpServerRequest http, String engine) {
        List<String> ids = WatsonxFilter.commaList(new QueryParameters(http), "application_id");
        if (ids.isEmpty()) {
            access.require(access.caller(http), RbacVerb.UPDATE, APPLICATIONS, engine, null);
            throw ProblemException.invalid("application_id", "expected the ids to stop, separated by commas");
        }
        return stopAll(http, engine, ids);
    }

    /** Nothing is sent unless the caller may stop them all. */
    private CompletionStage<Response> stopAll(HttpServerRequest http, String engine, List<String> ids) {
        Caller caller = access.caller(http);
        List<ObjectKey> keys = ids.stream()
                .distinct()
                .map(id -> PathNames.key(APPLICATIONS, engine, id))
                .toList();
        keys.forEach(key -> access.require(caller, RbacVerb.UPDATE, APPLICATIONS, engine, key.name()));
        refuseDryRun(http);
        List<CompletableFuture<Optional<RequestAnswered>>> stops = keys.stream()
                .map(key -> writes.perform(
                        http,
                        key,
                        new Request.StopRequested(writes.idOf(http), engine, key.name(), false, caller.user(), null),
                        List.of()))
                .toList();
        return CompletableFuture.allOf(stops.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> Response.status(
                                stops.stream().allMatch(stop -> stop.join().isPresent()) ? 204 : 202)
                        .build());
    }

    private static void refuseDryRun(HttpServerRequest http) {
        if (new QueryParameters(http).dryRun()) {
            throw ProblemException.invalid(
                    "dryRun", "only a payload can be tried out, at /api/v1/applications; nothing was done");
        }
    }

    private ApplicationStatus statusOf(HttpServerRequest http, ObjectKey key) {
        access.require(http, RbacVerb.GET, key);
        return readModel.existing(key, ApplicationStatus.class);
    }

    private @Nullable PublishedSpec specOf(ApplicationStatus status) {
        return readModel.spec(ObjectKey.of(status.key())).orElse(null);
    }
}
