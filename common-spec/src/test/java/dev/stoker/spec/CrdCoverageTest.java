package dev.stoker.spec;

import static dev.stoker.spec.Manifests.JSON;
import static dev.stoker.spec.Manifests.OPTIONS;
import static dev.stoker.spec.Manifests.READER;
import static dev.stoker.spec.Manifests.fixture;
import static dev.stoker.spec.Manifests.tree;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * No field of either operator's CRD is ignored in silence. Each leaf of the schema, inside Kubernetes' own types too, is
 * given several values in a valid manifest: they must lead to different specs, or to a warning or fault that names it.
 */
class CrdCoverageTest {
    private static final JsonNode TEXTS =
            tree("[one, two, 64g, 65g, '7', '8', /one.jar, /two.jar, Never, Always, NodePort, ClusterIP]");
    private static final JsonNode NUMBERS = tree("[2000, 3000]");
    private static final JsonNode FLAGS = tree("[true, false]");

    /** The words that Kubernetes takes in a field for which the schema lists none. */
    private static final JsonNode WORDS = tree("""
            operator: [In, NotIn, Equal, Exists]
            protocol: [TCP, UDP]
            effect: [NoSchedule, NoExecute]
            dnsPolicy: [Default, None]
            """);

    /** What Kubernetes needs in an object of that name, or in the items of such a list, beyond what the schema requires. */
    private static final JsonNode NEEDED = tree("""
            matchExpressions: {operator: In, values: [one]}
            ports: {containerPort: 2000, protocol: TCP}
            gpu: {name: one.test/gpu}
            env: {name: one}
            volumeMounts: {name: one, mountPath: /one}
            volumes: {name: one}
            tolerations: {key: one}
            hostAliases: {ip: 127.0.0.1}
            initContainers: {name: first, restartPolicy: Always}
            persistentVolumeClaim: {claimName: one}
            hostPath: {path: /one}
            configMap: {name: one}
            secret: {secretName: one}
            nfs: {server: one}
            """);

    /** One step down the schema: a property, or the first item of a list where {@code name} is null. */
    private record Step(String name, JsonNode schema) {}

    @ParameterizedTest
    @ValueSource(strings = {"kubeflow", "apache"})
    void everyFieldTakesEffectOrIsNamed(String format) throws Exception {
        ObjectNode base = (ObjectNode) tree(fixture(format + ".yaml"));

        assertThat(leavesOf(format).stream()
                        .filter(leaf -> !accountedFor(base, leaf))
                        .map(CrdCoverageTest::path))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"kubeflow", "apache"})
    void aStrayFieldInAnyObjectIsNamed(String format) throws Exception {
        ObjectNode base = (ObjectNode) tree(fixture(format + ".yaml"));
        Map<String, List<Step>> strays = new TreeMap<>();
        for (List<Step> leaf : leavesOf(format)) {
            for (int depth = 1; depth < leaf.size(); depth++) {
                if (leaf.get(depth - 1).schema().has("properties")) {
                    List<Step> stray = new ArrayList<>(leaf.subList(0, depth));
                    stray.add(new Step("zzz", JSON.createObjectNode()));
                    strays.put(path(stray), stray);
                }
            }
        }

        assertThat(strays.keySet().stream()
                        .filter(path -> warningsOf(set(base.deepCopy(), "", strays.get(path), TEXTS.get(0))).stream()
                                .noneMatch(warning ->
                                        warning.line() != null && (path + ".").startsWith(warning.field() + "."))))
                .isEmpty();
    }

    private static List<Fault> warningsOf(JsonNode manifest) {
        try {
            return READER.read(manifest.toPrettyString().getBytes(UTF_8), OPTIONS)
                    .warnings();
        } catch (InvalidManifestException refusal) {
            return refusal.warnings();
        }
    }

    private static List<List<Step>> leavesOf(String format) throws IOException {
        JsonNode crd = tree(Files.readString(Prerequisites.here().sample("samples/crds/" + format + ".yaml")));
        Set<JsonNode> schemas = new LinkedHashSet<>();
        crd.at("/spec/versions").forEach(version -> schemas.add(version.at("/schema/openAPIV3Schema/properties/spec")));
        List<List<Step>> leaves = new ArrayList<>();
        schemas.forEach(schema -> collect(List.of(new Step("spec", schema)), leaves));
        assertThat(leaves).hasSizeGreaterThan(1000);
        return leaves;
    }

    private static void collect(List<Step> steps, List<List<Step>> leaves) {
        JsonNode schema = steps.get(steps.size() - 1).schema();
        List<Step> next = new ArrayList<>();
        schema.path("properties").forEachEntry((name, child) -> next.add(new Step(name, child)));
        if (schema.has("items")) {
            next.add(new Step(null, schema.get("items")));
        } else if (schema.path("additionalProperties").isObject()) {
            next.add(new Step("key", schema.get("additionalProperties")));
        }
        if (next.isEmpty()) {
            leaves.add(steps);
        }
        next.forEach(
                step -> collect(Stream.concat(steps.stream(), Stream.of(step)).toList(), leaves));
    }

    private static boolean accountedFor(ObjectNode base, List<Step> leaf) {
        String path = path(leaf);
        Set<ApplicationSpec> specs = new HashSet<>();
        Step last = leaf.get(leaf.size() - 1);
        for (JsonNode value :
                last.name() != null && WORDS.has(last.name()) ? WORDS.get(last.name()) : valuesOf(last.schema())) {
            List<Fault> said;
            try {
                Reading reading = READER.read(set(base.deepCopy(), "", leaf, value), OPTIONS);
                specs.add(reading.spec());
                said = reading.warnings();
            } catch (InvalidManifestException refusal) {
                // A value that merely has the wrong form says nothing about what a right one does.
                said = refusal.faults().stream()
                        .filter(fault -> !fault.message().startsWith("expected") || isEnum(leaf))
                        .toList();
            }
            if (specs.size() > 1 || said.stream().anyMatch(fault -> names(fault, path))) {
                return true;
            }
        }
        return false;
    }

    private static boolean names(Fault fault, String path) {
        // Fields that Kubernetes has added or dropped since fabric8's model may be unknown; the operators' own may not.
        boolean ours = fault.field().split("\\.", -1).length <= 3;
        return (path.equals(fault.field()) || path.startsWith(fault.field() + "."))
                && !(ours && fault.message().startsWith("unknown"));
    }

    private static boolean isEnum(List<Step> leaf) {
        return leaf.get(leaf.size() - 1).schema().has("enum");
    }

    private static JsonNode valuesOf(JsonNode schema) {
        if (schema.has("enum")) {
            return schema.get("enum");
        }
        return switch (schema.path("type").asText()) {
            case "integer" -> NUMBERS;
            case "boolean" -> FLAGS;
            case "object" -> tree("[{}, {metadata: {labels: {a: b}}}]");
            default -> TEXTS;
        };
    }

    /** Sets the leaf below {@code parent}, making what leads to it along with the fields that those parts require. */
    private static JsonNode set(JsonNode parent, String parentName, List<Step> steps, JsonNode value) {
        Step step = steps.get(0);
        String name = step.name() == null ? parentName : step.name();
        JsonNode child = step.name() == null ? parent.get(0) : parent.get(step.name());
        if (child == null && steps.size() > 1) {
            child = least(step);
            if (child instanceof ObjectNode object && NEEDED.get(name) instanceof ObjectNode needed) {
                needed.deepCopy().forEachEntry((field, given) -> {
                    if (step.schema().path("properties").has(field)) {
                        object.set(field, given);
                    }
                });
            }
        } else if (child instanceof ObjectNode volume && step.name() == null && name.equals("volumes")) {
            // A volume has one source.
            volume.retain("name");
        }
        child = steps.size() == 1 ? value : set(child, name, steps.subList(1, steps.size()), value);
        if (parent instanceof ArrayNode list) {
            return list.removeAll().add(child);
        }
        return ((ObjectNode) parent).set(step.name(), child);
    }

    private static JsonNode least(Step step) {
        JsonNode schema = step.schema();
        if (schema.has("items")) {
            return JSON.createArrayNode();
        }
        if (!schema.path("type").asText().equals("object")) {
            return valuesOf(schema).get(0);
        }
        ObjectNode object = JSON.createObjectNode();
        for (JsonNode name : schema.path("required")) {
            object.set(
                    name.asText(),
                    least(new Step(name.asText(), schema.path("properties").path(name.asText()))));
        }
        return object;
    }

    private static String path(List<Step> steps) {
        return steps.stream()
                .map(step -> step.name() == null ? "[0]" : "." + step.name())
                .collect(Collectors.joining())
                .substring(1);
    }
}
