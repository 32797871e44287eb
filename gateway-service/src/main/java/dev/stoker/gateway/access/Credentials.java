package dev.stoker.gateway.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.stoker.gateway.problem.ProblemException;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/** Finds the Kubernetes token in a request. No refusal quotes any part of what was sent. */
final class Credentials {

    private static final Pattern TOKEN = Pattern.compile("[!-~]+");

    private Credentials() {}

    /**
     * That of the Authorization header, else that of the dashboard's cookie, else an empty one.
     *
     * @throws ProblemException 401 for a malformed {@code ZenApiKey}
     */
    static String tokenOf(HttpServerRequest request) {
        String[] header = Objects.requireNonNullElse(request.getHeader("Authorization"), "")
                .split(" ", 2);
        String scheme = header[0].toLowerCase(Locale.ROOT);
        if (scheme.equals("bearer") && header.length == 2) {
            return header[1];
        }
        if (scheme.equals("zenapikey")) {
            return keyOf(header.length == 2 ? header[1] : "");
        }
        Cookie cookie = request.getCookie(AccessControl.COOKIE);
        return cookie == null ? "" : cookie.getValue();
    }

    /** The user's name is dropped: only Kubernetes says whose token it is. As in Basic, a name has no colon. */
    private static String keyOf(String zenApiKey) {
        String pair;
        try {
            // The base64 command wraps its lines, and a shell turns those breaks into spaces.
            pair = new String(Base64.getDecoder().decode(zenApiKey.replace(" ", "")), ISO_8859_1);
        } catch (IllegalArgumentException notBase64) {
            throw malformed("is not base64");
        }
        int colon = pair.indexOf(':');
        if (colon < 0) {
            throw malformed("has no colon after the user's name");
        }
        // Encoded with echo, it ends with a line break.
        String key = pair.substring(colon + 1).strip();
        if (!TOKEN.matcher(key).matches()) {
            throw malformed(key.isEmpty() ? "has an empty key" : "has a key with characters that no token has");
        }
        if (pair.startsWith("system:serviceaccount:")) {
            throw malformed("has a user's name with colons");
        }
        return key;
    }

    private static ProblemException malformed(String fault) {
        return new ProblemException(
                401,
                "The ZenApiKey in the Authorization header " + fault + ". Send the base64 of USER:TOKEN, where TOKEN"
                        + " is a Kubernetes token and USER is any name without a colon.");
    }
}
