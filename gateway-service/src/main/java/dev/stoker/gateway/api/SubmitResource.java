package dev.stoker.gateway.api;

import dev.stoker.events.Request.Mode;
import dev.stoker.gateway.api.Submissions.Submission;
import dev.stoker.gateway.http.JsonResponses;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Secrets;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;

/** Creates and applies manifests. */
@Path("/api/v1")
@NonBlocking
public class SubmitResource {

    private final Submissions submissions;
    private final WriteHandler writes;

    private final ExecutorService workers;

    SubmitResource(Submissions submissions, WriteHandler writes, ExecutorService workers) {
        this.workers = workers;
        this.submissions = submissions;
        this.writes = writes;
    }

    @POST
    @Path("/applications")
    public CompletionStage<Response> create(RoutingContext context) {
        return onAWorker(context, Mode.CREATE);
    }

    @PUT
    @Path("/applications")
    public CompletionStage<Response> apply(RoutingContext context) {
        return onAWorker(context, Mode.APPLY);
    }

    /** Reading may block. A route marked as blocking would take a worker a second time, just to write the answer. */
    private CompletionStage<Response> onAWorker(RoutingContext context, Mode mode) {
        return CompletableFuture.supplyAsync(() -> submit(context, mode), workers)
                .thenCompose(answer -> answer);
    }

    private CompletionStage<Response> submit(RoutingContext context, Mode mode) {
        QueryParameters parameters = new QueryParameters(context.request());
        boolean dryRun = parameters.dryRun();
        Submission submission = submissions.read(context, mode, parameters.text("namespace"));
        List<String> warnings = submission.warnings();
        if (dryRun) {
            ApplicationSpec spec = Secrets.redact(submission.reading().spec());
            return CompletableFuture.completedFuture(
                    JsonResponses.ok(new DryRun(true, spec.namespace(), spec.name(), spec.format(), spec, warnings)));
        }
        return WriteResponse.of(writes, context.request(), submission.key(), submission.request(), warnings);
    }
}
