package dev.stoker.gateway.api;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Status;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.Problem;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.requests.Requests;
import dev.stoker.spec.Fault;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.regex.Pattern;

/** What all writes by HTTP share: their id, whether they wait, and how gc's refusals read. */
@Singleton
public class WriteHandler {

    private static final String ID_HEADER = "Stoker-Request-Id";
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9._-]{1,64}");
    private static final Pattern ASYNC = Pattern.compile("(?i)(^|,)\\s*respond-async\\s*($|[,;])");

    private final Requests requests;
    private final AccessControl access;
    private final ReadModel readModel;

    WriteHandler(Requests requests, AccessControl access, ReadModel readModel) {
        this.readModel = readModel;
        this.access = access;
        this.requests = requests;
    }

    /** The client's own id, by which it can repeat a request safely, or a new one. */
    public String idOf(HttpServerRequest http) {
        String id = http.getHeader(ID_HEADER);
        if (id == null) {
            return requests.newId();
        }
        if (!ID.matcher(id).matches()) {
            throw ProblemException.invalid(ID_HEADER, "expected 1 to 64 letters, digits, dots, dashes or underscores");
        }
        return id;
    }

    /**
     * gc's answer where it agreed, and empty where it has not decided yet. A refusal fails as a problem.
     *
     * @param warnings those that are known before gc answers
     */
    public CompletableFuture<Optional<RequestAnswered>> perform(
            HttpServerRequest http, ObjectKey key, Request request, List<Fault> warnings) {
        return prefersAsync(http)
                ? requests.send(key, request).thenApply(sent -> Optional.empty())
                : requests.ask(key, request)
                        .thenApply(answer -> answer.map(decided -> agreed(request, key, decided, warnings)));
    }

    /** @param warnings those that are known before gc answers */
    CompletionStage<Response> respond(HttpServerRequest http, ObjectKey key, Request request, List<Fault> warnings) {
        String id = Objects.requireNonNull(request.requestId());
        boolean async = prefersAsync(http);
        // This may block, which the thread that brings the answer must not.
        Function<Status, Status> view = async
                ? Function.identity()
                : access.view(access.caller(http), key).andThen(readModel::withPosition);
        return perform(http, key, request, warnings)
                .thenApply(answer -> answer.map(agreed -> WriteResponse.decided(key, agreed, warnings, view))
                        .orElseGet(() -> WriteResponse.pending(key, id, warnings, async)));
    }

    static void refuseDryRun(HttpServerRequest http) {
        if (new QueryParameters(http).dryRun()) {
            throw ProblemException.invalid("dryRun", "only a manifest can be tried out; nothing was done");
        }
    }

    private static boolean prefersAsync(HttpServerRequest http) {
        return http.headers().getAll("Prefer").stream()
                .anyMatch(value -> ASYNC.matcher(value).find());
    }

    private static RequestAnswered agreed(
            Request request, ObjectKey key, RequestAnswered answer, List<Fault> warnings) {
        return switch (answer.result()) {
            case CONFLICT -> throw refusal(409, answer, warnings);
            case INVALID -> throw refusal(400, answer, warnings);
            case NOT_FOUND ->
                throw request instanceof Request.RemoveUnknownDriversRequested
                        ? new ProblemException(404, answer.message())
                        : ProblemException.notFound(key);
            case CREATED, UPDATED, UNCHANGED, REPEATED, DONE -> answer;
        };
    }

    /** gc tells no warnings where it repeats a refusal, and an earlier release none beside faults. */
    private static ProblemException refusal(int status, RequestAnswered answer, List<Fault> found) {
        List<Fault> told = Warnings.of(List.of(), answer, found);
        return new ProblemException(
                Problem.of(status, answer.message(), answer.faults()).withWarnings(told.isEmpty() ? found : told));
    }
}
