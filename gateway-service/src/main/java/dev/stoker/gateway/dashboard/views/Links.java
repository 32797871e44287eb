package dev.stoker.gateway.dashboard.views;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import java.net.URLEncoder;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The addresses that pages link to. */
public final class Links {
    private static final Pattern WEB = Pattern.compile("(?i)https?://[!-~]+");
    private static final Pattern OWN_PAGE = Pattern.compile("/(ui/[!-~]*|\\?[!-~]*)?");

    private Links() {}

    /** A removed application's names the run, since there may be others of its name. */
    static String page(ApplicationStatus status) {
        return run(status.key(), status.removedAt() == null ? "" : status.uid());
    }

    /** The page of the application with this uid, also once it is removed. */
    static String run(ApplicationKey key, String uid) {
        return with(page(key), Map.of("uid", uid));
    }

    static String page(ObjectKey key) {
        return "/ui/" + path(key);
    }

    static String page(ApplicationKey key) {
        return page(ObjectKey.of(key));
    }

    static String api(ApplicationKey key) {
        return "/api/v1/" + path(ObjectKey.of(key));
    }

    /** The stream that tells when a page about these applications is out of date. */
    public static String watch(String namespace, String name) {
        return watchAt("/api/v1/watch", namespace, name);
    }

    /** The same for another kind. */
    static String watch(String kind, String namespace, String name) {
        return watchAt("/api/v1/watch/" + kind, namespace, name);
    }

    /** A path with those of the parameters that are not empty. */
    public static String with(String path, Map<String, String> parameters) {
        String query = new TreeMap<>(parameters)
                .entrySet().stream()
                        .filter(parameter -> !parameter.getValue().isEmpty())
                        .map(parameter -> parameter.getKey() + "=" + encoded(parameter.getValue()))
                        .collect(Collectors.joining("&"));
        return query.isEmpty() ? path : path + "?" + query;
    }

    /** An address that a manifest had a say in, if it is one that a browser merely visits. */
    static @Nullable String external(@Nullable String url) {
        return url != null && WEB.matcher(url).matches() ? url : null;
    }

    /** Where to go after signing in: the wanted page if it is one of ours, else the list. */
    public static String ownPage(@Nullable String wanted) {
        return wanted != null && OWN_PAGE.matcher(wanted).matches() ? wanted : "/";
    }

    private static String watchAt(String path, String namespace, String name) {
        return with(path, Map.of("initial", "false", "namespace", namespace, "name", name));
    }

    private static String path(ObjectKey key) {
        return key.kind() + "/" + encoded(key.namespace()) + "/" + encoded(key.name());
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
