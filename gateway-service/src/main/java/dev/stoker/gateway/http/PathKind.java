package dev.stoker.gateway.http;

import io.vertx.ext.web.RoutingContext;
import java.util.regex.Pattern;

/**
 * What the request filter does with a request, by its path. Only the first two kinds need no token, and they match the path as it
 * was sent: no other spelling of them is open, whatever a router makes of it.
 */
enum PathKind {
    /** Passes freely, so that it works under overload. */
    PROBE,
    /** What it takes to sign in. */
    OPEN,
    /** Of the dashboard: a refusal is a page too. */
    PAGE,
    /** Everything else, known or not. */
    API;

    private static final Pattern PROBES = Pattern.compile("/q/(metrics|health(/live|/ready|/started)?)/?");
    private static final Pattern SIGNING_IN = Pattern.compile("/ui/(sign-in|sign-out|assets/[\\w-]+\\.(css|js|svg))");

    static PathKind of(RoutingContext context) {
        String sent = String.valueOf(context.request().path());
        if (PROBES.matcher(sent).matches()) {
            return PROBE;
        }
        if (SIGNING_IN.matcher(sent).matches()) {
            return OPEN;
        }
        String path = context.normalizedPath();
        return path.equals("/") || path.equals("/ui") || path.startsWith("/ui/") ? PAGE : API;
    }
}
