package dev.stoker.gateway.api;

import static dev.stoker.gateway.ServedKinds.APPLICATIONS;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request.RerunRequested;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.api.RerunSources.RerunSource;
import dev.stoker.gateway.api.Submissions.ParsedManifest;
import dev.stoker.gateway.http.ApiRouter;
import dev.stoker.gateway.http.JsonResponses;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.http.RequestBody;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Fault;
import dev.stoker.spec.ManifestText;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;

/**
 * {@code POST /api/v1/applications/{namespace}/{name}/rerun}. The gateway checks the manifest against the redacted spec.
 * Only gc has the hidden values, and puts them back.
 */
@Singleton
class RerunRoute {
    private static final Fault SUSPENDS = new Fault(
            "spec.suspend", "is true, so no driver starts until you resume it: remove it to run at once", null);

    private record Checked(ParsedManifest manifest, String text) {}

    private final AccessControl access;
    private final RerunSources sources;
    private final Submissions submissions;
    private final WriteHandler writes;

    RerunRoute(AccessControl access, RerunSources sources, Submissions submissions, WriteHandler writes) {
        this.access = access;
        this.sources = sources;
        this.submissions = submissions;
        this.writes = writes;
    }

    void install(@Observes Router router, ExecutorService workers) {
        new ApiRouter(router, workers)
                .add("/api/v1/applications/:namespace/:name/rerun", Map.of(HttpMethod.POST, this::rerun));
    }

    private CompletionStage<Response> rerun(RoutingContext context) {
        HttpServerRequest http = context.request();
        QueryParameters parameters = new QueryParameters(http);
        ObjectKey key = PathNames.key(APPLICATIONS, context.pathParam("namespace"), context.pathParam("name"));
        Caller caller = access.caller(http);
        RerunSource source = sources.find(caller, key, parameters.text("uid"));
        Map<String, String> variables = Submissions.variables(http);
        Checked checked = submissions.bounded(context, () -> {
            byte[] body = RequestBody.of(context);
            return new Checked(
                    submissions.application(body, source.rerun().options(variables)), ManifestText.decode(body));
        });
        ParsedManifest manifest = checked.manifest();
        if (parameters.dryRun()) {
            List<Fault> warnings = new ArrayList<>(manifest.warnings());
            if (manifest.spec() instanceof ApplicationSpec spec && spec.suspend()) {
                warnings.add(SUSPENDS);
            }
            return completedFuture(JsonResponses.ok(DryRun.of(manifest, warnings, true)));
        }
        RerunRequested request = new RerunRequested(
                writes.idOf(http),
                key.namespace(),
                key.name(),
                source.published().uid(),
                checked.text(),
                variables,
                source.mayReadSecrets(),
                caller.user(),
                null);
        return writes.respond(http, key, request, manifest.warnings());
    }
}
