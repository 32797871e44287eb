package dev.stoker.gateway.dashboard;

import dev.stoker.gateway.dashboard.views.Links;
import dev.stoker.gateway.dashboard.views.Moment;
import dev.stoker.gateway.dashboard.views.PageFrame;
import dev.stoker.gateway.http.ErrorPages;
import dev.stoker.gateway.problem.Problem;
import dev.stoker.gateway.readmodel.Staleness;
import io.quarkus.qute.Engine;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a view into a response. The policy lets a page load and run only what the gateway itself serves as a file. */
@Singleton
class Html implements ErrorPages {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private final Engine templates;
    private final Staleness staleness;
    private final Clock clock;

    Html(Engine templates, Staleness staleness, Clock clock) {
        this.templates = templates;
        this.staleness = staleness;
        this.clock = clock;
    }

    /** Renders the template that the frame's section names. */
    Response.ResponseBuilder page(PageFrame frame, Object view) {
        Optional<Instant> staleSince = frame.showsState() ? staleness.since() : Optional.empty();
        String html = Objects.requireNonNull(templates.getTemplate("dashboard/" + frame.section()))
                .data("frame", frame)
                .data("view", view)
                .data(
                        "staleSince",
                        staleSince
                                .map(since -> new Moment(since, clock.instant()))
                                .orElse(null))
                .render();
        return Response.ok(html, "text/html; charset=UTF-8")
                .header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                // With no-referrer a browser sends "Origin: null" from our own forms, which the gateway refuses.
                .header("Referrer-Policy", "same-origin")
                .header("Cache-Control", "no-store");
    }

    /** @param wanted the path and query that were asked for, to come back to after signing in */
    Response refusal(Problem problem, @Nullable String user, String wanted) {
        if (problem.status() == 401) {
            return redirect(Links.with(SignIn.PATH, Map.of("next", wanted.equals("/") ? "" : wanted)))
                    .build();
        }
        return page(new PageFrame(problem.title(), "problem", user, null), problem)
                .status(problem.status())
                .build();
    }

    @Override
    public void send(Problem problem, HttpServerRequest request) {
        try (Response page = refusal(problem, null, request.uri())) {
            page.getStringHeaders().forEach(request.response()::putHeader);
            request.response().setStatusCode(page.getStatus()).end(Objects.toString(page.getEntity(), ""));
        }
    }

    /** The address stays relative, so that it is right behind any proxy. */
    static Response.ResponseBuilder redirect(String path) {
        return Response.status(Response.Status.SEE_OTHER)
                .header("Location", path)
                .header("Cache-Control", "no-store");
    }
}
