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
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One walk over a spec or a manifest, which replaces the secret values and remembers them. */
public final class Redactor {
    /** What stands in place of a secret value. */
    public static final String MARK = "*********(redacted)";

    private final String mark;
    private final Set<String> found = new HashSet<>();

    public Redactor(String mark) {
        this.mark = mark;
    }

    /** The values replaced so far. */
    public Set<String> found() {
        return Set.copyOf(found);
    }

    public ApplicationSpec spec(ApplicationSpec spec) {
        return spec.withAnnotations(map(spec.annotations())).withWorkload(workload(spec.workload()));
    }

    /** A component that is not named here is shown as it is. */
    public Workload workload(Workload workload) {
        return workload.with()
                .mainFile(workload.mainFile() == null ? null : value("", workload.mainFile()))
                .arguments(arguments(workload.arguments()))
                .conf(map(workload.conf()))
                .driver(pod(workload.driver()))
                .executor(pod(workload.executor()))
                .configMaps(workload.configMaps().stream().map(this::configMap).toList())
                .exposures(workload.exposures().stream().map(this::exposure).toList())
                .upload(workload.upload() == null ? null : workload.upload().withoutContent())
                .build();
    }

    public JsonNode tree(JsonNode node) {
        return tree("", node);
    }

    /** The text with every stretch that one of the values covers replaced, also where they overlap. */
    public static String replace(String text, List<String> values, String mark) {
        return replace(text, covered(text, values), mark);
    }

    /** The characters of a text that belong to one of the values. */
    static BitSet covered(String text, List<String> values) {
        BitSet secret = new BitSet();
        for (String value : values) {
            for (int at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + value.length())) {
                secret.set(at, at + value.length());
            }
        }
        return secret;
    }

    /** The text with one mark for each stretch of secret characters. */
    static String replace(String text, BitSet secret, String mark) {
        StringBuilder result = new StringBuilder();
        int from = 0;
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(from)) {
            result.append(text, from, at).append(mark);
            from = secret.nextClearBit(at);
        }
        return result.append(text, from, text.length()).toString();
    }

    private JsonNode tree(String name, JsonNode node) {
        if (node.isObject()) {
            // An environment variable or a header is {name, value}.
            String pairName = node.path("name").asText();
            ObjectNode copy = JsonNodeFactory.instance.objectNode();
            node.forEachEntry((key, child) -> copy.set(key, tree(key.equals("value") ? pairName : key, child)));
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
        String shown = node.isNull() ? node.asText() : value(name, node.asText());
        return shown.equals(node.asText()) ? node : TextNode.valueOf(shown);
    }

    private List<String> arguments(List<String> arguments) {
        List<String> shown = new ArrayList<>();
        String previous = "";
        for (String argument : arguments) {
            shown.add(value(optionName(previous, argument), argument));
            previous = argument;
        }
        return shown;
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

    public Map<String, String> map(Map<String, String> values) {
        Map<String, String> shown = new HashMap<>();
        values.forEach((key, value) -> shown.put(key, value(key, value)));
        return shown;
    }

    private String value(String name, String value) {
        BitSet secret = SecretSigns.secretPart(name, value);
        if (secret.isEmpty()) {
            return value;
        }
        remember(value, secret);
        // A log may show the password alone, out of a connection string that is secret as a whole.
        BitSet inner = new BitSet(0);
        SecretSigns.markEmbedded(value, inner);
        remember(value, inner);
        return replace(value, secret, mark);
    }

    private void remember(String value, BitSet secret) {
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(secret.nextClearBit(at))) {
            found.add(value.substring(at, secret.nextClearBit(at)));
        }
    }
}
