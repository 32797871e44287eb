package dev.stoker.gateway.api;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.POST;
import static io.vertx.core.http.HttpMethod.PUT;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.stoker.engine.kind.KindManifest;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.engine.kind.Kinds;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Status;
import dev.stoker.events.TopicRecord;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.api.Submissions.CheckedSubmission;
import dev.stoker.gateway.api.Submissions.ParsedManifest;
import dev.stoker.gateway.http.ApiRouter;
import dev.stoker.gateway.http.JsonResponses;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.ListScope;
import dev.stoker.gateway.readmodel.Page;
import dev.stoker.gateway.readmodel.QueueFilter;
import dev.stoker.gateway.readmodel.ReadModel;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** The routes that every kind has, applications included. */
@Singleton
class KindRoutes {
    /** A list that has no further pages. */
    record Items(List<? extends TopicRecord> items) {}

    private final AccessControl access;
    private final ReadModel readModel;
    private final Submissions submissions;
    private final WriteHandler writes;
    private final Clock clock;

    KindRoutes(AccessControl access, ReadModel readModel, Submissions submissions, WriteHandler writes, Clock clock) {
        this.access = access;
        this.readModel = readModel;
        this.submissions = submissions;
        this.writes = writes;
        this.clock = clock;
    }

    void install(@Observes Router router, ExecutorService workers) {
        ApiRouter routes = new ApiRouter(router, workers);
        for (KindNames kind : ServedKinds.ALL) {
            String all = "/api/v1/" + kind.route();
            String one = all + "/:namespace/:name";
            routes.add(
                    all,
                    Map.of(
                            GET, context -> completedFuture(list(context.request(), kind)),
                            POST, context -> submit(context, kind, Mode.CREATE),
                            PUT, context -> submit(context, kind, Mode.APPLY)));
            routes.add(
                    one,
                    Map.of(
                            GET, context -> completedFuture(get(context, kind)),
                            DELETE, context -> act(context, kind, ActionRequested.DELETE)));
            routes.add(one + "/events", Map.of(GET, context -> completedFuture(events(context, kind))));
            kind.actions()
                    .forEach(action ->
                            routes.add(one + "/" + action, Map.of(POST, context -> act(context, kind, action))));
        }
    }

    private Response list(HttpServerRequest http, KindNames kind) {
        QueryParameters parameters = new QueryParameters(http);
        Caller caller = access.caller(http);
        ListFilter filter = parameters.filter(kind);
        ListScope scope =
                parameters.scope(filter.within(access.visible(caller, kind, filter.namespace())), clock.instant());
        String cursor = parameters.text("cursor");
        QueueFilter queue = filter.queue();
        Page<? extends Status> page = queue == null
                ? readModel.page(kind, Status.class, scope, cursor, parameters.limit())
                : readModel.members(queue, scope, cursor, parameters.limit());
        List<Status> shown = page.items().stream()
                .map(status -> access.shown(caller, status))
                .toList();
        return JsonResponses.ok(new Page<>(shown, page.next(), page.position()));
    }

    /** Rights come first, here and below, so that a 404 tells nothing to someone who may not look. */
    private Response get(RoutingContext context, KindNames kind) {
        ObjectKey key = key(context, kind);
        Caller caller = access.require(context.request(), RbacVerb.GET, key);
        QueryParameters parameters = new QueryParameters(context.request());
        String uid = parameters.text("uid");
        boolean anyRun = ServedKinds.isApplication(key) && (parameters.flag("removed", false) || uid != null);
        return JsonResponses.ok(
                access.shown(caller, anyRun ? readModel.run(key, uid) : readModel.existing(key, Status.class)));
    }

    private Response events(RoutingContext context, KindNames kind) {
        ObjectKey key = key(context, kind);
        access.require(context.request(), RbacVerb.GET, key);
        readModel.requireExists(key);
        return JsonResponses.ok(new Items(readModel.events(key, TopicRecord.class)));
    }

    private CompletionStage<Response> submit(RoutingContext context, KindNames kind, Mode mode) {
        QueryParameters parameters = new QueryParameters(context.request());
        boolean dryRun = parameters.dryRun();
        CheckedSubmission submission = submissions.read(context, kind, mode, parameters.text("namespace"));
        ParsedManifest manifest = submission.manifest();
        if (!dryRun) {
            return writes.respond(context.request(), manifest.key(), submission.request(), manifest.warnings());
        }
        boolean exists = !manifest.generatedName() && isTaken(context.request(), kind, manifest.key());
        return completedFuture(JsonResponses.ok(
                DryRun.of(manifest, manifest.warnings(), exists).withStatus(preview(manifest))));
    }

    private @Nullable Object preview(ParsedManifest manifest) {
        return manifest.spec() instanceof KindManifest read
                ? Kinds.preview(ServedKinds.registered(read.key().kind()).orElseThrow(), read, clock.instant())
                : null;
    }

    /** As far as the caller may know. An object that is being deleted gives way to a new one. */
    private boolean isTaken(HttpServerRequest http, KindNames kind, ObjectKey key) {
        try {
            return access.allows(access.caller(http), RbacVerb.GET, kind, key.namespace(), key.name())
                    && readModel
                            .status(key, Status.class)
                            .filter(status -> !status.deleting())
                            .isPresent();
        } catch (ProblemException cannotTell) {
            // A manifest can be checked while the read model is rebuilt, or Kubernetes is away.
            return false;
        }
    }

    private CompletionStage<Response> act(RoutingContext context, KindNames kind, String action) {
        HttpServerRequest http = context.request();
        ObjectKey key = key(context, kind);
        String user = access.require(
                        http, action.equals(ActionRequested.DELETE) ? RbacVerb.DELETE : RbacVerb.UPDATE, key)
                .user();
        WriteHandler.refuseDryRun(http);
        String id = writes.idOf(http);
        QueryParameters parameters = new QueryParameters(http);
        Map<String, String> given = parameters.ofAction(ServedKinds.parameters(kind, action));
        Request request = ServedKinds.isApplication(key)
                ? applicationRequest(action, id, key, parameters, user)
                : new ActionRequested(
                        id,
                        key.kind(),
                        key.namespace(),
                        key.name(),
                        action,
                        user,
                        null,
                        given.isEmpty() ? null : given);
        return writes.respond(http, key, request, List.of());
    }

    /** Each action on an application has a record type of its own, which gc of every release reads. */
    private static Request applicationRequest(
            String action, String id, ObjectKey key, QueryParameters parameters, @Nullable String user) {
        boolean force = parameters.flag("force", false);
        String uid = parameters.ofAction(Set.of("uid")).get("uid");
        return switch (action) {
            case "stop" -> new Request.StopRequested(id, key.namespace(), key.name(), force, user, null, uid);
            case "restart" -> new Request.RestartRequested(id, key.namespace(), key.name(), force, user, null);
            case "suspend" -> new Request.SuspendRequested(id, key.namespace(), key.name(), force, user, null);
            case "resume" -> new Request.ResumeRequested(id, key.namespace(), key.name(), user, null);
            case ActionRequested.DELETE ->
                new Request.DeleteRequested(id, key.namespace(), key.name(), force, user, null, uid);
            default -> throw new IllegalArgumentException("an application has no action " + action);
        };
    }

    private static ObjectKey key(RoutingContext context, KindNames kind) {
        return PathNames.key(kind, context.pathParam("namespace"), context.pathParam("name"));
    }
}
