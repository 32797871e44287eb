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
import dev.stoker.gateway.http.RequestWarnings;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ListScope;
import dev.stoker.gateway.readmodel.Page;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.watsonx.IbmListing.PageLink;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Fault;
import dev.stoker.spec.Format;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** What the routes of IBM's APIs do. An id is an application's name. Every method may block. */
@Singleton
class IbmApplications {

    private static final int DEFAULT_LIMIT = 1000;

    private final AccessControl access;
    private final ReadModel readModel;
    private final Submissions submissions;
    private final WriteHandler writes;
    private final Clock clock;

    IbmApplications(
            AccessControl access, ReadModel readModel, Submissions submissions, WriteHandler writes, Clock clock) {
        this.access = access;
        this.readModel = readModel;
        this.submissions = submissions;
        this.writes = writes;
        this.clock = clock;
    }

    /** A repeat gets the first submission's answer, status code included. */
    CompletionStage<Response> submit(RoutingContext context, IbmApi api, String namespace) {
        access.require(access.caller(context.request()), RbacVerb.CREATE, APPLICATIONS, namespace, null);
        refuseDryRun(context.request());
        CheckedSubmission submission = readPayload(context, namespace);
        ObjectKey key = submission.manifest().key();
        ObjectNode accepted = new WatsonxDocuments(api).accepted(key.name());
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

    Response list(RoutingContext context, IbmApi api, String namespace) {
        access.require(access.caller(context.request()), RbacVerb.LIST, APPLICATIONS, namespace, null);
        QueryParameters parameters = new QueryParameters(context.request());
        ListScope scope = ListScope.of(WatsonxFilter.of(api, namespace, parameters, clock.instant()));
        RequestWarnings.tell(context, WatsonxFilter.warnings(parameters));
        int limit = parameters.limit(DEFAULT_LIMIT);
        Page<ApplicationStatus> page = page(scope, parameters.text(IbmListing.START), limit);
        WatsonxDocuments documents = new WatsonxDocuments(api);
        return JsonResponses.ok(new IbmListing(
                page.items().stream()
                        .map(status -> documents.summary(status, specOf(status)))
                        .toList(),
                limit,
                PageLink.to(api.path(namespace), parameters, limit, null),
                page.next() == null ? null : PageLink.to(api.path(namespace), parameters, limit, page.next())));
    }

    Response details(HttpServerRequest http, IbmApi api, String namespace, String id) {
        ApplicationStatus status = statusOf(http, namespace, id);
        return JsonResponses.ok(new WatsonxDocuments(api).details(status, specOf(status)));
    }

    Response state(HttpServerRequest http, IbmApi api, String namespace, String id) {
        ApplicationStatus status = statusOf(http, namespace, id);
        return JsonResponses.ok(new WatsonxDocuments(api).state(status, specOf(status)));
    }

    /** Nothing is sent unless the caller may stop them all. */
    CompletionStage<Response> stop(HttpServerRequest http, String namespace, List<String> ids) {
        Caller caller = access.caller(http);
        if (ids.isEmpty()) {
            access.require(caller, RbacVerb.UPDATE, APPLICATIONS, namespace, null);
            throw ProblemException.invalid("application_id", "expected the ids to stop, separated by commas");
        }
        List<ObjectKey> keys = ids.stream()
                .distinct()
                .map(id -> PathNames.key(APPLICATIONS, namespace, id))
                .toList();
        keys.forEach(key -> access.require(caller, RbacVerb.UPDATE, APPLICATIONS, namespace, key.name()));
        refuseDryRun(http);
        List<CompletableFuture<Optional<RequestAnswered>>> stops = keys.stream()
                .map(key -> writes.perform(
                        http,
                        key,
                        new Request.StopRequested(writes.idOf(http), namespace, key.name(), false, caller.user(), null),
                        List.of()))
                .toList();
        return CompletableFuture.allOf(stops.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> Response.status(
                                stops.stream().allMatch(stop -> stop.join().isPresent()) ? 204 : 202)
                        .build());
    }

    private CheckedSubmission readPayload(RoutingContext context, String namespace) {
        CheckedSubmission submission;
        try {
            submission = submissions.read(context, APPLICATIONS, Request.Mode.CREATE, namespace);
        } catch (ProblemException refusal) {
            // The reader takes a body without application_details for a custom resource that lacks its apiVersion.
            throw refusal.blames("apiVersion") ? notAPayload() : refusal;
        }
        if (!(submission.manifest().spec() instanceof ApplicationSpec spec)
                || spec.format() != Format.WATSONX
                || !spec.namespace().equals(namespace)) {
            throw notAPayload();
        }
        return submission;
    }

    private static ProblemException notAPayload() {
        return ProblemException.invalid(
                "application_details",
                "is required, with the application to run; other manifests go to /api/v1/applications");
    }

    private Page<ApplicationStatus> page(ListScope scope, @Nullable String start, int limit) {
        try {
            return readModel.page(APPLICATIONS, ApplicationStatus.class, scope, start, limit);
        } catch (ProblemException refusal) {
            throw refusal.blames("cursor")
                    ? ProblemException.invalid(IbmListing.START, "expected the next.start of an earlier page")
                    : refusal;
        }
    }

    private static void refuseDryRun(HttpServerRequest http) {
        if (new QueryParameters(http).dryRun()) {
            throw ProblemException.invalid(
                    "dryRun", "only a payload can be tried out, at /api/v1/applications; nothing was done");
        }
    }

    private ApplicationStatus statusOf(HttpServerRequest http, String namespace, String id) {
        ObjectKey key = PathNames.key(APPLICATIONS, namespace, id);
        access.require(http, RbacVerb.GET, key);
        return readModel.existing(key, ApplicationStatus.class);
    }

    private @Nullable PublishedSpec specOf(ApplicationStatus status) {
        return readModel.spec(ObjectKey.of(status.key())).orElse(null);
    }
}
