package dev.stoker.submitter.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Names one namespaced Kubernetes object. */
public record ObjectRef(String apiVersion, String kind, String namespace, String name) {
    public static ObjectRef of(JsonNode object) {
        return new ObjectRef(
                object.path("apiVersion").asText(),
                object.path("kind").asText(),
                object.at("/metadata/namespace").asText(),
                object.at("/metadata/name").asText());
    }

    public static ObjectRef pod(String namespace, String name) {
        return new ObjectRef("v1", "Pod", namespace, name);
    }

    String collectionPath() {
        String plural = kind.toLowerCase(Locale.ROOT) + (kind.endsWith("s") ? "es" : "s");
        return (apiVersion.contains("/") ? "apis/" : "api/") + apiVersion + "/namespaces/" + encode(namespace) + "/"
                + plural;
    }

    String path() {
        return collectionPath() + "/" + encode(name);
    }

    static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    @Override
    public String toString() {
        return kind + " " + name;
    }
}
