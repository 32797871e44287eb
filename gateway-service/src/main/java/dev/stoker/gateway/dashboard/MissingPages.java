package dev.stoker.gateway.dashboard;

import dev.stoker.gateway.problem.Problem;
import dev.stoker.gateway.problem.ProblemMappers;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.ws.rs.ClientErrorException;
import jakarta.ws.rs.NotAllowedException;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers an address under {@code /ui} that is no page with a page, where the API would give a problem document. */
@Singleton
public class MissingPages {
    private static final Pattern OF_DASHBOARD = Pattern.compile("/ui(/.*)?");
    private static final Pattern MEANS_THE_LIST = Pattern.compile("/ui(/applications)?/?");

    private final Html html;
    private final ProblemMappers api;

    MissingPages(Html html, ProblemMappers api) {
        this.html = html;
        this.api = api;
    }

    @ServerExceptionMapper({NotFoundException.class, NotAllowedException.class})
    public Response missing(ClientErrorException refusal, HttpServerRequest request) {
        String path = String.valueOf(request.path());
        if (!OF_DASHBOARD.matcher(path).matches()) {
            return api.refused(refusal, request);
        }
        if (MEANS_THE_LIST.matcher(path).matches()) {
            return Html.redirect("/").build();
        }
        Problem problem = Problem.of(refusal.getResponse().getStatus(), "The dashboard has no such page.", List.of());
        return html.refusal(problem, null, request.uri());
    }
}
