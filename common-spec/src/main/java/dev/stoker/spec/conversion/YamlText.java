package dev.stoker.spec.conversion;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.StringWriter;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Prints a tree as YAML that every parser reads alike: text that any of them could take for more is quoted. */
public final class YamlText {
    private static final Pattern SAFE_BARE = Pattern.compile(
            "(?i)(?!(?:y|n|yes|no|on|off|true|false|null)$)(?:[a-z/][\\w./:@-]*+(?<!:)|[0-9]++[kmgt]i?)");
    private static final Pattern PLAIN_LINES = Pattern.compile("[ -~]++\\n[ -~\\n]*+");

    private YamlText() {}

    public static String of(JsonNode tree) {
        DumperOptions options = new DumperOptions();
        options.setSplitLines(false);
        StringWriter text = new StringWriter();
        new Yaml(options).serialize(node(tree), text);
        return text.toString();
    }

    private static Node node(JsonNode tree) {
        if (tree.isObject()) {
            return new MappingNode(
                    Tag.MAP,
                    tree.propertyStream()
                            .filter(entry -> !entry.getValue().isNull())
                            .map(entry -> new NodeTuple(text(entry.getKey()), node(entry.getValue())))
                            .toList(),
                    FlowStyle.BLOCK);
        }
        if (tree.isArray()) {
            return new SequenceNode(
                    Tag.SEQ, tree.valueStream().map(YamlText::node).toList(), FlowStyle.BLOCK);
        }
        if (tree.isTextual()) {
            return text(tree.textValue());
        }
        Tag tag = tree.isNull() ? Tag.NULL : tree.isBoolean() ? Tag.BOOL : Tag.INT;
        return new ScalarNode(tag, tree.asText(), null, null, ScalarStyle.PLAIN);
    }

    private static Node text(String text) {
        ScalarStyle style = SAFE_BARE.matcher(text).matches()
                ? ScalarStyle.PLAIN
                : PLAIN_LINES.matcher(text).matches() ? ScalarStyle.LITERAL : ScalarStyle.DOUBLE_QUOTED;
        return new ScalarNode(Tag.STR, text, null, null, style);
    }
}
