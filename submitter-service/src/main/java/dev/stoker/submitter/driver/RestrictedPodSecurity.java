package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.submitter.spark.UnbuildableException;
import java.util.List;
import java.util.Map;

/**
 * Gives a pod what Pod Security's level {@code restricted} asks for, where its manifest is silent. It is a Spark setting,
 * so that a watsonx.data payload, a command line and the operator's defaults can all ask for it.
 */
final class RestrictedPodSecurity {
    /** The user is a number, because the kubelet cannot tell from a name in the image that it is not root. */
    private static final String USER = "spark.stoker.restricted.runAsUser";

    private RestrictedPodSecurity() {}

    static void apply(Map<String, String> settings, RolePod role) {
        String user = settings.getOrDefault(USER, "");
        if (user.isEmpty()) {
            return;
        }
        if (!user.matches("[1-9][0-9]{0,9}") || Long.parseLong(user) > Integer.MAX_VALUE) {
            throw new UnbuildableException(USER + ": expected a user id above 0, such as 185, found " + user);
        }
        ObjectNode pod = role.spec().withObjectProperty("securityContext");
        pod.putIfAbsent("runAsNonRoot", pod.booleanNode(true));
        pod.putIfAbsent("runAsUser", pod.numberNode(Integer.parseInt(user)));
        pod.putIfAbsent("seccompProfile", pod.objectNode().put("type", "RuntimeDefault"));
        for (String kind : List.of("initContainers", "containers")) {
            for (JsonNode container : role.spec().path(kind)) {
                ObjectNode context = container.withObjectProperty("securityContext");
                context.putIfAbsent("allowPrivilegeEscalation", context.booleanNode(false));
                context.withObjectProperty("capabilities")
                        .putIfAbsent("drop", context.arrayNode().add("ALL"));
            }
        }
    }
}
