package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.Pod;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Pattern;

/** The checks and defaults that particular kinds get from a real API server, as far as anything here relies on them. */
final class BuiltInAdmission {
    private static final String PART = "[a-z0-9]([-a-z0-9]*[a-z0-9])?";
    private static final Pattern LABEL = Pattern.compile("(?=.{1,63}$)" + PART);
    private static final Pattern SUBDOMAIN = Pattern.compile("(?=.{1,253}$)" + PART + "(\\." + PART + ")*");
    private static final int DEFAULT_GRACE_SECONDS = 30;

    private BuiltInAdmission() {}

    static void checkName(ObjectAddress key) {
        boolean role = key.type().group().startsWith("rbac.");
        Pattern pattern = key.type().equals(ResourceTypes.NAMESPACES) ? LABEL : SUBDOMAIN;
        if (!pattern.matcher(role ? key.name().replace(':', '-') : key.name()).matches()) {
            throw ApiException.invalid(key + " is invalid: metadata.name: must consist of lower-case letters, digits"
                    + " and '-', and start and end with a letter or a digit");
        }
        if (key.type().namespaced() && !LABEL.matcher(key.namespace()).matches()) {
            throw ApiException.invalid(key + " is invalid: metadata.namespace: not a valid name");
        }
    }

    /** Checks and completes an object that is about to be stored. */
    static void admit(ObjectAddress key, ObjectNode object) {
        ResourceType type = key.type();
        if (type.equals(ResourceTypes.PODS)) {
            admitPod(key, object);
        } else if (type.equals(ResourceTypes.SECRETS)) {
            encodeStringData(object);
        } else if (type.equals(ResourceTypes.NAMESPACES)) {
            object.putObject("status").put("phase", "Active");
        } else if (type.equals(ResourceTypes.DEFINITIONS)) {
            establish(key, object);
        }
    }

    private static void admitPod(ObjectAddress key, ObjectNode pod) {
        // One pod that a client cannot read would stop that client's watch of all pods.
        try {
            ObjectJson.MAPPER.convertValue(pod, Pod.class);
        } catch (IllegalArgumentException e) {
            throw ApiException.badRequest(key + " cannot be read as a Pod: a field has a value of the wrong kind");
        }
        if (pod.path("spec").path("containers").isEmpty()) {
            throw ApiException.invalid(key + " is invalid: spec.containers: Required value");
        }
        ObjectNode spec = pod.withObjectProperty("spec");
        if (!spec.hasNonNull("terminationGracePeriodSeconds")) {
            spec.put("terminationGracePeriodSeconds", DEFAULT_GRACE_SECONDS);
        }
        if (!pod.path("status").hasNonNull("phase")) {
            pod.withObjectProperty("status").put("phase", "Pending");
        }
    }

    private static void encodeStringData(ObjectNode secret) {
        for (Map.Entry<String, JsonNode> entry : secret.path("stringData").properties()) {
            byte[] value = entry.getValue().asText().getBytes(StandardCharsets.UTF_8);
            secret.withObjectProperty("data")
                    .put(entry.getKey(), Base64.getEncoder().encodeToString(value));
        }
        secret.remove("stringData");
    }

    private static void establish(ObjectAddress key, ObjectNode definition) {
        JsonNode spec = definition.path("spec");
        String expected = spec.path("names").path("plural").asText() + "."
                + spec.path("group").asText();
        if (!key.name().equals(expected)) {
            throw ApiException.invalid(key + " is invalid: metadata.name: must be " + expected);
        }
        ObjectNode status = definition.putObject("status");
        status.set("acceptedNames", spec.path("names").deepCopy());
        ArrayNode conditions = status.putArray("conditions");
        conditions.addObject().put("type", "NamesAccepted").put("status", "True");
        conditions.addObject().put("type", "Established").put("status", "True");
    }
}
