package dev.stoker.gateway.dashboard;

import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.dashboard.views.Links;
import dev.stoker.gateway.dashboard.views.PageFrame;
import dev.stoker.gateway.dashboard.views.SignInView;
import dev.stoker.gateway.problem.ProblemException;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a Kubernetes token in a cookie that scripts cannot read. The gateway holds no session, so any replica can
 * answer, and the sign-in lasts as long as the token does or until the browser is closed.
 */
@Path("/")
public class SignIn {
    static final String PATH = "/ui/sign-in";

    /** Browsers drop a cookie of more than 4096 bytes without a word. */
    private static final int LONGEST_TOKEN = 4000;

    private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._~+/=:-]+");

    private final AccessControl access;
    private final Html html;

    SignIn(AccessControl access, Html html) {
        this.access = access;
        this.html = html;
    }

    @GET
    @Path(PATH)
    public Response form(@RestQuery @Nullable String next, HttpServerRequest request) {
        return (access.enabled() ? form(next, whySignedOut(request)) : Html.redirect("/")).build();
    }

    @POST
    @Path(PATH)
    public Response signIn(
            @RestForm @Nullable String token, @RestForm @Nullable String next, HttpServerRequest request) {
        String word = Objects.requireNonNullElse(token, "").strip().replaceFirst("(?i)^Bearer\\s+", "");
        try {
            if (word.length() > LONGEST_TOKEN) {
                throw new ProblemException(
                        400, "This token is too long for a browser's cookie. Use a service account's, which is short.");
            }
            if (!TOKEN.matcher(word).matches()) {
                throw new ProblemException(400, "This is not a token. Paste one word, without quotes or spaces.");
            }
            access.caller(word);
        } catch (ProblemException e) {
            return form(next, e.problem().detail()).status(e.problem().status()).build();
        }
        return Html.redirect(Links.ownPage(next))
                .header("Set-Cookie", cookie(word, request).encode())
                .build();
    }

    @POST
    @Path("/ui/sign-out")
    public Response signOut(HttpServerRequest request) {
        return Html.redirect(PATH)
                .header("Set-Cookie", cookie("", request).setMaxAge(0).encode())
                .build();
    }

    /** An open page turns into this form when its token ends, and its reader should learn why. */
    private @Nullable String whySignedOut(HttpServerRequest request) {
        Cookie cookie = request.getCookie(AccessControl.COOKIE);
        if (cookie == null || cookie.getValue().isBlank()) {
            return null;
        }
        try {
            access.caller(cookie.getValue());
            return null;
        } catch (ProblemException e) {
            return e.problem().status() == 401
                    ? "Your token has expired or was revoked. Sign in with a new one to go on."
                    : e.problem().detail();
        }
    }

    private Response.ResponseBuilder form(@Nullable String next, @Nullable String fault) {
        return html.page(new PageFrame("Sign in", "sign-in", null, null), new SignInView(Links.ownPage(next), fault));
    }

    /**
     * Lax lets a link in an alert open the page; the gateway's check of the origin guards every write. The origin also
     * tells whether the browser spoke https to a proxy in front.
     */
    private static Cookie cookie(String token, HttpServerRequest request) {
        return Cookie.cookie(AccessControl.COOKIE, token)
                .setPath("/")
                .setHttpOnly(true)
                .setSameSite(CookieSameSite.LAX)
                .setSecure(request.isSSL()
                        || String.valueOf(request.getHeader("Origin")).startsWith("https://"));
    }
}
