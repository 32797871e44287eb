package dev.stoker.gateway.http;

import dev.stoker.spec.Fault;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Spelling;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.vertx.core.http.HttpServerRequest;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Finds the query parameters that a route does not take, and words them as warnings. */
public final class IgnoredParameters {

    /** Proxies allow a response a few kilobytes of headers. */
    private static final int MOST = 5;

    private IgnoredParameters() {}

    /**
     * One warning for each of the first few, with the parameter's name as its field. Values are never quoted.
     *
     * @param known names, which match in any letter case as they do when they are read; {@code var.*} is a prefix
     */
    public static List<Fault> of(Collection<String> known, HttpServerRequest request) {
        List<String> unknown = names(request).stream()
                .filter(name -> known.stream().noneMatch(each -> matches(each, name)))
                .toList();
        List<Fault> warnings = new ArrayList<>();
        for (String name : unknown.subList(0, Math.min(unknown.size(), MOST))) {
            String message = "unknown query parameter, ignored" + Spelling.suggestion(name, known);
            warnings.add(new Fault(Findings.brief(name), message, null));
        }
        if (unknown.size() > MOST) {
            warnings.add(new Fault("", "and " + (unknown.size() - MOST) + " more unknown query parameters", null));
        }
        return warnings;
    }

    private static boolean matches(String known, String name) {
        return known.endsWith("*") ? name.startsWith(known.replace("*", "")) : known.equalsIgnoreCase(name);
    }

    /** Not from {@code request.params()}, to which a router adds the parameters of the path. */
    private static Set<String> names(HttpServerRequest request) {
        String query = request.query();
        try {
            return query == null
                    ? Set.of()
                    : new QueryStringDecoder(query, StandardCharsets.UTF_8, false)
                            .parameters()
                            .keySet();
        } catch (IllegalArgumentException malformed) {
            // The route refuses such a query when it reads it.
            return Set.of();
        }
    }
}
