package dev.stoker.gateway.api;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Request;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.Verb;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import io.smallrye.common.annotation.Blocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Stops, restarts, suspends, resumes and deletes an application. */
@Path("/api/v1")
@Blocking
public class CommandResource {

    private interface Command {
        Request of(String id, boolean force, @Nullable String user);
    }

    private final AccessControl access;
    private final WriteHandler writes;

    CommandResource(AccessControl access, WriteHandler writes) {
        this.access = access;
        this.writes = writes;
    }

    @DELETE
    @Path("/applications/{namespace}/{name}")
    public CompletionStage<Response> delete(HttpServerRequest http, String namespace, String name) {
        return send(
                http,
                Verb.DELETE,
                PathNames.key(namespace, name),
                (id, force, user) -> new Request.DeleteRequested(id, namespace, name, force, user, null));
    }

    @POST
    @Path("/applications/{namespace}/{name}/stop")
    public CompletionStage<Response> stop(HttpServerRequest http, String namespace, String name) {
        return send(
                http,
                Verb.UPDATE,
                PathNames.key(namespace, name),
                (id, force, user) -> new Request.StopRequested(id, namespace, name, force, user, null));
    }

    @POST
    @Path("/applications/{namespace}/{name}/restart")
    public CompletionStage<Response> restart(HttpServerRequest http, String namespace, String name) {
        return send(
                http,
                Verb.UPDATE,
                PathNames.key(namespace, name),
                (id, force, user) -> new Request.RestartRequested(id, namespace, name, force, user, null));
    }

    @POST
    @Path("/applications/{namespace}/{name}/suspend")
    public CompletionStage<Response> suspend(HttpServerRequest http, String namespace, String name) {
        return send(
                http,
                Verb.UPDATE,
                PathNames.key(namespace, name),
                (id, force, user) -> new Request.SuspendRequested(id, namespace, name, force, user, null));
    }

    @POST
    @Path("/applications/{namespace}/{name}/resume")
    public CompletionStage<Response> resume(HttpServerRequest http, String namespace, String name) {
        return send(
                http,
                Verb.UPDATE,
                PathNames.key(namespace, name),
                (id, force, user) -> new Request.ResumeRequested(id, namespace, name, user, null));
    }

    private CompletionStage<Response> send(HttpServerRequest http, Verb verb, ApplicationKey key, Command command) {
        Caller caller = access.require(http, verb, key);
        QueryParameters parameters = new QueryParameters(http);
        if (parameters.dryRun()) {
            throw ProblemException.invalid("dryRun", "only a manifest can be tried out; nothing was done");
        }
        Request request = command.of(writes.idOf(http), parameters.flag("force", false), caller.user());
        return WriteResponse.of(writes, http, key, request, List.of());
    }
}
