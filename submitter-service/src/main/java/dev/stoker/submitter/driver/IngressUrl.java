package dev.stoker.submitter.driver;

import dev.stoker.submitter.spark.UnbuildableException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where an Ingress serves a driver's port.
 *
 * @param port with its colon, or empty
 * @param path empty, or beginning and not ending with a slash
 */
record IngressUrl(@Nullable String scheme, String host, String port, String path) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{\\s*\\$app(Name|Namespace|Id)\\s*}}");
    private static final Pattern URL = Pattern.compile("(?:(https?)://)?([-.\\w]*)(:\\d+)?((?:/[^\\s?#]*?)??)/*");

    /** Fills in {@code {{$appName}}}, {@code {{$appNamespace}}} and {@code {{$appId}}}, and reads the result. */
    static IngressUrl of(String format, AttemptIdentity identity) {
        String url = PLACEHOLDER.matcher(format.strip()).replaceAll(match -> switch (match.group(1)) {
            case "Name" -> identity.id().name();
            case "Namespace" -> identity.id().namespace();
            default -> identity.sparkApplicationId();
        });
        Matcher parts = URL.matcher(url);
        if (!parts.matches()) {
            throw new UnbuildableException("The Ingress URL \"" + url + "\" is not of the form [https://]host[/path]");
        }
        return new IngressUrl(
                parts.group(1), parts.group(2), parts.group(3) == null ? "" : parts.group(3), parts.group(4));
    }

    /** Absent without a host: the Ingress then answers under whichever name reaches its controller. */
    @Nullable
    String address(boolean tls) {
        String implied = tls ? "https" : "http";
        return host.isEmpty() ? null : (scheme == null ? implied : scheme) + "://" + host + port + path;
    }
}
