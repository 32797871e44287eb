package dev.stoker.gateway.dashboard;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.dashboard.views.Rights;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ReadModel;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What every page asks about its reader: who they are, and what to offer them. */
@Singleton
class Visits {
    private final ReadModel readModel;
    private final AccessControl access;
    private final Html html;

    Visits(ReadModel readModel, AccessControl access, Html html) {
        this.readModel = readModel;
        this.access = access;
        this.html = html;
    }

    /** A refusal becomes a page too. */
    Response signedIn(HttpServerRequest request, Function<Caller, Response.ResponseBuilder> page) {
        Caller caller = Caller.ANYONE;
        try {
            caller = access.caller(request);
            return page.apply(caller).build();
        } catch (ProblemException e) {
            return html.refusal(e.problem(), caller.user(), request.uri());
        }
    }

    Rights rights(Caller caller, ObjectKey key) {
        KindNames kind = ServedKinds.of(key).orElseThrow();
        return new Rights(
                access.allows(caller, RbacVerb.CREATE, kind, key.namespace(), null),
                may(caller, RbacVerb.UPDATE, key),
                may(caller, RbacVerb.DELETE, key),
                ServedKinds.isApplication(key) && access.allowsLogs(caller, key.namespace()));
    }

    /** Those that exist and that the reader may get, so that no link leads to a refusal. */
    Set<ObjectKey> openable(Caller caller, Stream<ObjectKey> keys) {
        return keys.distinct()
                .filter(key -> readModel.summary(key).isPresent() && may(caller, RbacVerb.GET, key))
                .collect(Collectors.toSet());
    }

    /** The choices of a list's filter, the chosen one included. */
    List<String> namespaces(KindNames kind, Predicate<String> visible, String chosen) {
        return Stream.concat(readModel.namespaces(kind).stream().filter(visible), Stream.of(chosen))
                .filter(namespace -> !namespace.isEmpty())
                .distinct()
                .sorted()
                .toList();
    }

    private boolean may(Caller caller, RbacVerb verb, ObjectKey key) {
        return access.allows(caller, verb, ServedKinds.of(key).orElseThrow(), key.namespace(), key.name());
    }
}
