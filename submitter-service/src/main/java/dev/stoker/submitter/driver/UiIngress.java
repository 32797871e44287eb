package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An Ingress in front of the Spark UI.
 *
 * @param url absent where the Ingress names no host
 */
record UiIngress(String name, @Nullable String url) {
    static final String PORT_NAME = "spark-ui";

    private static final Pattern PLAIN_PATH = Pattern.compile("(/[-.~\\w]+)*");

    /** What follows a prefix in a path that takes all below it, in the syntax of the common controllers. */
    private static final Pattern ALL_BELOW = Pattern.compile("(\\(/\\|\\$\\)|/\\??)?(\\(\\.\\*\\)|\\.?\\*)?");

    /**
     * A manifest's Ingress, if a browser can use the UI through it. Spark writes its links below {@code proxyBase}, so
     * a rule must send exactly that path, on a named host, to the UI's port.
     *
     * @param given the URL from which its rule was made, which alone knows a scheme or a port
     */
    static Optional<UiIngress> of(
            JsonNode ingress, JsonNode service, int uiPort, String proxyBase, @Nullable IngressUrl given) {
        if (!ingress.path("kind").asText().equals("Ingress")
                || !PLAIN_PATH.matcher(proxyBase).matches()) {
            return Optional.empty();
        }
        // Unless spark.ui.proxyRedirectUri is set, the UI's root redirects to a /jobs/ outside the base.
        String path = proxyBase.isEmpty() ? "" : proxyBase + "/jobs/";
        return ingress.at("/spec/rules")
                .valueStream()
                .filter(rule -> backends(ingress, rule, proxyBase).anyMatch(backend -> isUi(backend, service, uiPort)))
                .map(rule -> rule.path("host").asText())
                .filter(host -> !host.isEmpty() && !host.startsWith("*"))
                .findFirst()
                .map(host -> new IngressUrl(
                                given == null ? null : given.scheme(), host, given == null ? "" : given.port(), path)
                        .address(hasTls(ingress, host)))
                .map(url -> new UiIngress(ingress.at("/metadata/name").asText(), url));
    }

    private static Stream<JsonNode> backends(JsonNode ingress, JsonNode rule, String base) {
        if (!rule.hasNonNull("http")) {
            return base.isEmpty() ? Stream.of(ingress.at("/spec/defaultBackend/service")) : Stream.empty();
        }
        return rule.at("/http/paths")
                .valueStream()
                .filter(entry -> {
                    String path = entry.path("path").asText();
                    return !entry.path("pathType").asText().equals("Exact")
                            && path.startsWith(base)
                            && ALL_BELOW.matcher(path.substring(base.length())).matches();
                })
                .map(entry -> entry.at("/backend/service"));
    }

    private static boolean isUi(JsonNode backend, JsonNode service, int uiPort) {
        return backend.path("name").equals(service.at("/metadata/name"))
                && service.at("/spec/ports")
                        .valueStream()
                        .filter(port -> backend.path("port").hasNonNull("name")
                                ? port.path("name").equals(backend.at("/port/name"))
                                : port.path("port").asInt()
                                        == backend.at("/port/number").asInt())
                        .map(port -> port.path(port.hasNonNull("targetPort") ? "targetPort" : "port"))
                        .anyMatch(target ->
                                target.asInt() == uiPort || target.asText().equals(PORT_NAME));
    }

    private static boolean hasTls(JsonNode ingress, String host) {
        String wildcard = host.replaceFirst("^[^.]*", "*");
        return ingress.at("/spec/tls")
                .valueStream()
                .map(tls ->
                        tls.path("hosts").valueStream().map(JsonNode::asText).toList())
                .anyMatch(hosts -> hosts.isEmpty() || hosts.contains(host) || hosts.contains(wildcard));
    }
}
