package dev.stoker.spec.redaction;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Copies a spec or a manifest, and changes each value that could be a secret.
 *
 * @param part where the walk is, such as in one container of the driver
 */
record NamedValues(Change change, String part) {

    /** Gets a value with its part and its name, which may be empty. */
    interface Change {
        String apply(String part, String name, String value);
    }

    NamedValues(Change change) {
        this(change, "");
    }

    private NamedValues in(String inner) {
        return inner.isEmpty() ? this : new NamedValues(change, part + "/" + inner);
    }

    ApplicationSpec spec(ApplicationSpec spec) {
        return spec.withAnnotations(in("annotations").map(spec.annotations())).withWorkload(workload(spec.workload()));
    }

    /** A component that is not named here stays as it is. */
    Workload workload(Workload workload) {
        return workload.with()
                .mainFile(workload.mainFile() == null ? null : change.apply(part, "", workload.mainFile()))
                .arguments(in("arguments").arguments(workload.arguments()))
                .conf(map(workload.conf()))
                .driver(in("driver").pod(workload.driver()))
                .executor(in("executor").pod(workload.executor()))
                .configMaps(workload.configMaps().stream()
                        .map(each -> in("configMaps").configMap(each))
                        .toList())
                .exposures(workload.exposures().stream()
                        .map(each -> in("exposures").exposure(each))
                        .toList())
                .build();
    }

    JsonNode tree(JsonNode node) {
        return tree("", node);
    }

    private JsonNode tree(String name, JsonNode node) {
        if (node.isObject()) {
            // An environment variable or a header is {name, value}.
            String pairName = node.path("name").asText();
            ObjectNode copy = JsonNodeFactory.instance.objectNode();
            NamedValues inner = node.has("value") ? this : in(pairName);
            node.forEachEntry((key, child) -> copy.set(key, inner.tree(key.equals("value") ? pairName : key, child)));
            return copy;
        }
        if (node.isArray()) {
            ArrayNode copy = JsonNodeFactory.instance.arrayNode();
            String previous = "";
            for (JsonNode item : node) {
                copy.add(tree(optionName(previous, item.asText()), item));
                previous = item.asText();
            }
            return copy;
        }
        String changed = node.isNull() ? node.asText() : change.apply(part, name, node.asText());
        return changed.equals(node.asText()) ? node : TextNode.valueOf(changed);
    }

    private List<String> arguments(List<String> arguments) {
        List<String> changed = new ArrayList<>();
        String previous = "";
        for (String argument : arguments) {
            changed.add(change.apply(part, optionName(previous, argument), argument));
            previous = argument;
        }
        return changed;
    }

    /** In {@code --password hunter2}, one argument names the next. */
    private static String optionName(String previous, String argument) {
        return previous.startsWith("-") && !previous.contains("=") && !argument.startsWith("--") ? previous : "";
    }

    private PodShape pod(PodShape pod) {
        JsonNode template = pod.template();
        return template == null ? pod : pod.withTemplate(tree(template));
    }

    private ExtraConfigMap configMap(ExtraConfigMap configMap) {
        return new ExtraConfigMap(
                configMap.name(), configMap.labels(), map(configMap.annotations()), map(configMap.data()));
    }

    private Exposure exposure(Exposure exposure) {
        JsonNode route = exposure.route();
        return new Exposure(
                exposure.sparkUi(), tree(exposure.service()), route == null ? null : tree(route), exposure.url());
    }

    Map<String, String> map(Map<String, String> values) {
        Map<String, String> changed = new HashMap<>();
        values.forEach((key, value) -> changed.put(key, change.apply(part, key, value)));
        return changed;
    }
}
