package dev.stoker.gateway.http;

import dev.stoker.gateway.CapacityLimit;
import dev.stoker.gateway.GatewayConfig;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.problem.Problem;
import dev.stoker.gateway.problem.ProblemException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a request passes before any route, in this order: the site check, the memory budget, authentication, and for
 * the APIs the reading of its body. {@link PathKind} lists the few paths that need no token.
 */
@Singleton
class RequestFilter {

    /** Before Quarkus' own limit on bodies, which answers without a problem document. */
    private static final int ORDER = -1000;

    private static final int REQUEST_COST = 8 * 1024;
    private static final String RESERVATION = CapacityLimit.Reservation.class.getName();

    private final AccessControl access;
    private final ErrorPages pages;
    private final GatewayConfig config;
    private final SiteCheck sites;
    private final CapacityLimit budget;
    private final Map<Integer, Counter> refusals = new HashMap<>();

    RequestFilter(AccessControl access, ErrorPages pages, GatewayConfig config, MeterRegistry meters) {
        this.access = access;
        this.pages = pages;
        this.config = config;
        this.sites = new SiteCheck(config.allowedHosts().orElse(Set.of()), access.enabled());
        this.budget = new CapacityLimit(config.requestMemory().asLongValue());
        for (int status : List.of(401, 403, 429, 503)) {
            refusals.put(status, meters.counter("stoker.gateway.refused", "status", Integer.toString(status)));
        }
    }

    void install(@Observes Router router) {
        router.route().order(ORDER).handler(this::admit);
    }

    /** A stream outlives any request, and is counted among the streams instead. */
    static void release(RoutingContext context) {
        context.<CapacityLimit.Reservation>get(RESERVATION).release();
    }

    static ProblemException overloaded() {
        return new ProblemException(
                429, "The gateway has too many requests in progress, so nothing was done. Try again shortly.");
    }

    static boolean expectsContinue(HttpServerRequest request) {
        return "100-continue".equalsIgnoreCase(request.getHeader("Expect"));
    }

    private void admit(RoutingContext context) {
        try {
            PathKind kind = PathKind.of(context);
            if (kind == PathKind.PROBE) {
                context.next();
            } else {
                admit(context, kind);
            }
        } catch (ProblemException refusal) {
            refuse(context, refusal);
        }
    }

    private void admit(RoutingContext context, PathKind kind) {
        HttpServerRequest request = context.request();
        CapacityLimit.Reservation reservation = budget.reserve();
        context.put(RESERVATION, reservation);
        context.addEndHandler(ended -> {
            reservation.release();
            Counter refused = refusals.get(context.response().getStatusCode());
            if (refused != null) {
                refused.increment();
            }
        });
        context.response().putHeader("X-Content-Type-Options", "nosniff");
        sites.check(request.method().name(), request.headers());
        if (!reservation.take(REQUEST_COST)) {
            throw overloaded();
        }
        if (kind != PathKind.API) {
            RequestBody.bound(context, reservation, config.bodyTimeout());
            (kind == PathKind.OPEN ? Future.<Caller>succeededFuture() : identify(context))
                    .onSuccess(caller -> context.next())
                    .onFailure(failure -> pages.send(Problem.of(failure), request.resume()));
            return;
        }
        context.response().putHeader("Cache-Control", "no-store");
        if (!context.normalizedPath().startsWith("/q/")) {
            // Neither may cause a refusal: a manifest's content tells its format, and a route has one kind of answer.
            request.headers().remove("Content-Type").remove("Accept");
        }
        identify(context)
                .compose(caller -> RequestBody.read(context, reservation, config.bodyTimeout()))
                .onSuccess(read -> context.next())
                .onFailure(failure -> refuse(context, failure));
    }

    private Future<Caller> identify(RoutingContext context) {
        return Future.fromCompletionStage(
                access.identify(context.request()), context.vertx().getOrCreateContext());
    }

    /** The rest of the body is read and dropped: many clients look at the answer only once they have sent it all. */
    private static void refuse(RoutingContext context, Throwable failure) {
        HttpServerRequest request = context.request();
        Problem problem = Problem.of(failure);
        if (!request.isEnded()) {
            request.handler(dropped -> {}).endHandler(null).resume();
        }
        if (expectsContinue(request) || problem.status() == 408) {
            context.response().putHeader("Connection", "close");
            context.addEndHandler(sent -> request.connection().close());
        }
        problem.answer(request);
    }
}
