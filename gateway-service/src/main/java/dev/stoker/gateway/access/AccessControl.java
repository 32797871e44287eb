package dev.stoker.gateway.access;

import static dev.stoker.gateway.ServedKinds.APPLICATIONS;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Status;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.access.KubernetesReviews.AccessQuestion;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.spec.ReaderSettings;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Decides who a caller is and what they may do. A method that returns no future may block while Kubernetes is asked.
 * Refusals are {@link ProblemException}s: 401, 403, and 503 where Kubernetes gave no verdict.
 */
@Singleton
public class AccessControl {

    /** The cookie in which the dashboard keeps the token. */
    public static final String COOKIE = "stoker_token";

    private final AuthConfig config;
    private final ReviewCache reviews;
    private final ReadModel readModel;
    private final Set<String> served;
    private final ReviewBulkhead bulkhead = new ReviewBulkhead();

    AccessControl(AuthConfig config, ReviewCache reviews, ReadModel readModel, ReaderSettings settings) {
        this.config = config;
        this.reviews = reviews;
        this.readModel = readModel;
        this.served = settings.namespaces();
    }

    public boolean enabled() {
        return config.enabled();
    }

    /** The sender of a request, by its Authorization header or else the cookie. */
    public Caller caller(HttpServerRequest request) {
        return bulkhead.await(identify(request));
    }

    /** The owner of a token, for signing in. */
    public Caller caller(String token) {
        return bulkhead.await(identify(token));
    }

    /** {@link #caller(HttpServerRequest)} for an event loop. */
    public CompletableFuture<Caller> identify(HttpServerRequest request) {
        try {
            return identify(enabled() ? Credentials.tokenOf(request) : "");
        } catch (ProblemException malformed) {
            return CompletableFuture.failedFuture(malformed);
        }
    }

    /** @param name absent: for any object of the kind in the namespace */
    public boolean allows(Caller caller, RbacVerb verb, KindNames kind, String namespace, @Nullable String name) {
        // Most rights hold for a whole namespace, and that verdict is remembered once for all names.
        return serves(namespace)
                && (!enabled()
                        || bulkhead.await(ask(caller, verb, kind, namespace, null))
                        || (name != null && bulkhead.await(ask(caller, verb, kind, namespace, name))));
    }

    /** Throws 403 unless {@link #allows}. */
    public void require(Caller caller, RbacVerb verb, KindNames kind, String namespace, @Nullable String name) {
        if (!serves(namespace)) {
            throw new ProblemException(
                    403,
                    "This Stoker does not serve the namespace \"" + namespace + "\". It serves " + new TreeSet<>(served)
                            + " (the setting stoker.namespaces).");
        }
        if (!allows(caller, verb, kind, namespace, name)) {
            AccessQuestion first =
                    questions(caller, verb, kind, namespace, name).get(0);
            throw new ProblemException(
                    403,
                    "The user \"" + caller.user() + "\" may not " + first.describe() + " in the namespace \""
                            + namespace + "\". A RoleBinding there grants it.");
        }
    }

    /** Throws 403 unless the request's sender may do this to the object. */
    public Caller require(HttpServerRequest request, RbacVerb verb, ObjectKey key) {
        Caller caller = caller(request);
        require(caller, verb, ServedKinds.of(key).orElseThrow(), key.namespace(), key.name());
        return caller;
    }

    public boolean allowsLogs(Caller caller, String namespace) {
        return allows(caller, RbacVerb.LOGS, APPLICATIONS, namespace, null);
    }

    /**
     * The namespaces that a list of the kind may show. The result never blocks, and leaves out a namespace that gets its
     * first object later, unless the caller has the right everywhere.
     *
     * @param namespace the one that the caller asked for, which is then required; absent: all that they may see
     */
    public Predicate<String> visible(Caller caller, KindNames kind, @Nullable String namespace) {
        if (namespace != null) {
            require(caller, RbacVerb.LIST, kind, namespace, null);
            return namespace::equals;
        }
        if (!enabled() || bulkhead.await(ask(caller, RbacVerb.LIST, kind, null, null))) {
            return this::serves;
        }
        Map<String, CompletableFuture<Boolean>> asked = new HashMap<>();
        readModel.namespaces(kind).stream()
                .filter(this::serves)
                .forEach(known -> asked.put(known, ask(caller, RbacVerb.LIST, kind, known, null)));
        asked.values().removeIf(allowed -> !bulkhead.await(allowed));
        return asked::containsKey;
    }

    /** The unknown drivers that this caller may list, in one namespace or in all. */
    public List<UnknownDriver> listable(Caller caller, List<UnknownDriver> drivers, @Nullable String namespace) {
        // Their namespaces need not have an application, so they are asked about one by one.
        Predicate<String> visible = namespace == null
                ? visible(caller, APPLICATIONS, null)
                        .or(each -> allows(caller, RbacVerb.LIST, APPLICATIONS, each, null))
                : visible(caller, APPLICATIONS, namespace);
        return drivers.stream()
                .filter(driver -> visible.test(driver.id().namespace()))
                .toList();
    }

    /** A status as this caller may see it. */
    public Status shown(Caller caller, Status status) {
        return status instanceof ApplicationStatus && !LogTails.in(status)
                ? status
                : view(caller, ServedKinds.keyOf(status)).apply(status);
    }

    /** The same for a status that is yet to come. The result never blocks. */
    public UnaryOperator<Status> view(Caller caller, ObjectKey key) {
        if (ServedKinds.isApplication(key)) {
            return allowsLogs(caller, key.namespace()) ? UnaryOperator.identity() : LogTails::without;
        }
        boolean whole = !ApplicationDetails.mayBeIn(key.kind())
                || allows(caller, RbacVerb.GET, APPLICATIONS, key.namespace(), null)
                || allows(caller, RbacVerb.LIST, APPLICATIONS, key.namespace(), null);
        return whole ? UnaryOperator.identity() : ApplicationDetails::without;
    }

    private boolean serves(String namespace) {
        return served.isEmpty() || served.contains(namespace);
    }

    private CompletableFuture<Caller> identify(String token) {
        if (!enabled()) {
            return CompletableFuture.completedFuture(Caller.ANYONE);
        }
        if (token.isBlank()) {
            return CompletableFuture.failedFuture(new ProblemException(
                    401, "A Kubernetes token is needed. Send it in the header \"Authorization: Bearer TOKEN\"."));
        }
        return reviews.caller(token.strip())
                .thenApply(caller -> caller.orElseThrow(() -> new ProblemException(
                        401, "Kubernetes does not accept this token. It may have expired: get a new one.")));
    }

    /** Asks one question after another until one is answered with yes. */
    private CompletableFuture<Boolean> ask(
            Caller caller, RbacVerb verb, KindNames kind, @Nullable String namespace, @Nullable String name) {
        CompletableFuture<Boolean> allowed = CompletableFuture.completedFuture(false);
        for (AccessQuestion question : questions(caller, verb, kind, namespace, name)) {
            allowed = allowed.thenCompose(
                    yes -> yes ? CompletableFuture.completedFuture(true) : reviews.allows(question));
        }
        return allowed;
    }

    private List<AccessQuestion> questions(
            Caller caller, RbacVerb verb, KindNames kind, @Nullable String namespace, @Nullable String name) {
        List<String> groups = kind.equals(APPLICATIONS) ? config.apiGroups() : List.of(kind.group());
        return switch (verb) {
            case LOGS -> List.of(new AccessQuestion(caller, "get", "", "pods", "log", namespace, name));
            case DELETE_PODS -> List.of(new AccessQuestion(caller, "delete", "", "pods", null, namespace, name));
            case GET_SECRETS -> List.of(new AccessQuestion(caller, "get", "", "secrets", null, namespace, name));
            default ->
                groups.stream()
                        .flatMap(group -> verb.rbacVerbs().stream()
                                .map(word ->
                                        new AccessQuestion(caller, word, group, kind.plural(), null, namespace, name)))
                        .toList();
        };
    }
}
