package dev.stoker.gateway.http;

import dev.stoker.gateway.problem.ProblemException;
import io.netty.util.NetUtil;
import io.vertx.core.MultiMap;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Keeps other web sites from using a visitor's browser against the gateway.
 *
 * <p>A page can send a write to any address, but the browser says where it comes from. A page whose own name is made to
 * resolve to the gateway (DNS rebinding) counts as the same origin, but then the Host is that name. With access control
 * on such a page gets nowhere, since the cookie belongs to another name, so any Host passes unless some are listed.
 */
final class SiteCheck {

    private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");

    private final Set<String> allowedHosts;
    private final boolean anyHost;

    SiteCheck(Set<String> allowedHosts, boolean accessControl) {
        this.allowedHosts = allowedHosts.stream().map(SiteCheck::nameOf).collect(Collectors.toUnmodifiableSet());
        this.anyHost = accessControl && allowedHosts.isEmpty();
    }

    /** @throws ProblemException 403 */
    void check(String method, MultiMap headers) {
        String host = headers.get("Host");
        if (host != null && !anyHost && !isOurs(nameOf(host))) {
            throw new ProblemException(
                    403,
                    "This gateway does not answer to the name \"" + nameOf(host)
                            + "\". Add it to the setting stoker.gateway.allowed-hosts.");
        }
        if (!SAFE_METHODS.contains(method) && !isSameOrigin(headers)) {
            throw new ProblemException(403, "A page of another site may not change anything here.");
        }
    }

    private boolean isOurs(String name) {
        return name.equals("localhost")
                || allowedHosts.contains(name)
                || NetUtil.isValidIpV4Address(name)
                || NetUtil.isValidIpV6Address(name);
    }

    /** Sec-Fetch-Site comes first, since it stays true behind a proxy that rewrites the Host. */
    private static boolean isSameOrigin(MultiMap headers) {
        String site = headers.get("Sec-Fetch-Site");
        if (site != null) {
            return site.equals("same-origin") || site.equals("none");
        }
        String origin = headers.get("Origin");
        String host = headers.get("Host");
        return origin == null
                || origin.equalsIgnoreCase("http://" + host)
                || origin.equalsIgnoreCase("https://" + host);
    }

    private static String nameOf(String host) {
        int colon = host.lastIndexOf(':');
        return (colon > host.lastIndexOf(']') ? host.substring(0, colon) : host)
                .strip()
                .toLowerCase(Locale.ROOT);
    }
}
