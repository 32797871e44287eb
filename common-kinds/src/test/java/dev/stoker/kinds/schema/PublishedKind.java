package dev.stoker.kinds.schema;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.Trees;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.TreeMap;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/**
 * A kind's files in {@code deploy}: its CRD, and a JSON Schema for each version.
 *
 * @param file the name of its CRD, and of the resource with all of the CRD but the spec's fields
 * @param spec a {@link SpecSchema}
 * @param defaults what the API server adds to a spec
 */
record PublishedKind(String file, ObjectNode spec, ObjectNode defaults) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String OPEN = "x-kubernetes-preserve-unknown-fields";
    private static final String UNTYPED = " The API server takes any field and any value here, so kubectl explain shows"
            + " each as an Object. Stoker checks them, and reports in the status.";

    /** The text of each file, by its path. */
    Map<String, String> files() throws IOException {
        JsonNode crd;
        try (InputStream frame = PublishedKind.class.getResourceAsStream("/crds/" + file)) {
            crd = JSON.valueToTree(new Yaml().<Object>load(frame));
        }
        Map<String, String> files = new TreeMap<>();
        String group = crd.at("/spec/group").asText();
        for (JsonNode version : crd.at("/spec/versions")) {
            String name = version.path("name").asText();
            ObjectNode object = version.withObject("/schema/openAPIV3Schema");
            // The layout of kubeconform's schema locations.
            files.put(
                    "schemas/%s/%s_%s.json"
                            .formatted(group, crd.at("/spec/names/singular").asText(), name),
                    json(standalone(
                            object,
                            group + "/" + name,
                            crd.at("/spec/names/kind").asText())));
            complete(object);
        }
        files.put("crds/" + file, yaml(crd));
        return files;
    }

    private ObjectNode standalone(JsonNode object, String apiVersion, String kind) {
        ObjectNode schema = Trees.object()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", kind + " (" + apiVersion + ")")
                .put("description", object.path("description").asText())
                .put("type", "object")
                .put("additionalProperties", false);
        schema.putArray("required").add("apiVersion").add("kind");
        ObjectNode properties = schema.putObject("properties");
        properties.putObject("apiVersion").put("const", apiVersion);
        properties.putObject("kind").put("const", kind);
        properties.putObject("metadata").put("type", "object");
        properties
                .putObject("spec")
                .put("description", object.at("/properties/spec/description").asText())
                .setAll(spec);
        properties
                .putObject("status")
                .put("description", object.at("/properties/status/description").asText());
        return schema;
    }

    private void complete(ObjectNode object) {
        ObjectNode ofSpec = object.withObject("/properties/spec");
        ofSpec.put("description", ofSpec.path("description").asText() + UNTYPED).put(OPEN, true);
        ofSpec.set("properties", lenient(spec).get("properties"));
        // The default also takes the place of a null, unless the field is nullable.
        defaults.forEachEntry((name, value) -> ofSpec.withObject("/properties/" + name)
                .<ObjectNode>set("default", value)
                .remove("nullable"));
        keepAll(object.withObject("/properties/status"));
    }

    /**
     * A schema that only describes. A type would refuse values that the reader takes, or has a better message for, and the
     * API server drops the unknown fields and the nulls of a stored object unless it is told to keep them.
     */
    private static ObjectNode lenient(JsonNode strict) {
        ObjectNode schema = Trees.object();
        if (strict.has("description")) {
            schema.set("description", strict.get("description"));
        }
        schema.put("nullable", true).put(OPEN, true);
        strict.path("properties").forEachEntry((name, field) -> schema.withObjectProperty("properties")
                .set(name, lenient(field)));
        for (String element : new String[] {"items", "additionalProperties"}) {
            if (strict.path(element).has("properties")) {
                schema.set(element, lenient(strict.get(element)));
            }
        }
        return schema;
    }

    /** A status may also be an operator's, or a later release's. */
    private static void keepAll(ObjectNode schema) {
        if (schema.path("type").asText().equals("object")) {
            schema.put(OPEN, true);
        }
        schema.path("properties").forEach(field -> keepAll(((ObjectNode) field).put("nullable", true)));
    }

    private static String json(JsonNode schema) throws IOException {
        var layout = new DefaultPrettyPrinter(
                        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                .withObjectIndenter(new DefaultIndenter("  ", "\n"));
        return JSON.writer(layout).writeValueAsString(schema) + "\n";
    }

    private String yaml(JsonNode crd) throws IOException {
        DumperOptions layout = new DumperOptions();
        layout.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        layout.setSplitLines(false);
        return "# Generated by ManifestSchemasTest from the readers and common-kinds/src/test/resources/crds/" + file
                + ".\n" + new Yaml(layout).dump(JSON.readValue(crd.toString(), Object.class));
    }
}
