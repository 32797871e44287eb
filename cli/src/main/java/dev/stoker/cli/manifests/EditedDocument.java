package dev.stoker.cli.manifests;

import dev.stoker.spec.document.Node;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A parsed document that takes new values, and is written again with one value on each line, so that the line of a
 * fault leads back to the user's own line or flag.
 */
final class EditedDocument {

    /** Without quotes such a scalar may be a number or a boolean. Any other is text, and means the same in quotes. */
    private static final Pattern BARE = Pattern.compile("[+-]?[\\w.][\\w.+-]*");

    private final IdentityHashMap<Node, String> flags = new IdentityHashMap<>();
    private final StringBuilder text = new StringBuilder();
    private final List<Manifest.Origin> origins = new ArrayList<>();
    private Node root;

    EditedDocument(Node.Mapping root) {
        this.root = root;
    }

    /** Sets a field, and makes the mappings above it. Where one of them is no mapping, the reader refuses that. */
    void put(List<String> path, Overrides.Assignment assignment) {
        root = with(root, path, assignment, true);
    }

    /** Sets a field if the document has it. */
    void replace(List<String> path, Overrides.Assignment assignment) {
        root = with(root, path, assignment, false);
    }

    Manifest inPlaceOf(Manifest manifest) {
        // Without the marker, the reader would first try it as JSON.
        write("--- ", root, "");
        return manifest.rewritten(text.toString(), origins);
    }

    /** Aliases share nodes, so each mapping on the way is copied. */
    private Node with(Node node, List<String> path, Overrides.Assignment assignment, boolean create) {
        if (path.isEmpty()) {
            Node value = new Node.Scalar(assignment.value(), false, root.line());
            flags.put(value, assignment.source());
            return value;
        }
        if (!(node instanceof Node.Mapping) && !(node instanceof Node.Nothing)) {
            return node;
        }
        Map<String, Node> entries =
                new LinkedHashMap<>(node instanceof Node.Mapping mapping ? mapping.entries() : Map.of());
        Node child = entries.get(path.get(0));
        if (child == null && !create) {
            return node;
        }
        entries.put(
                path.get(0),
                with(
                        child == null ? new Node.Nothing(node.line()) : child,
                        path.subList(1, path.size()),
                        assignment,
                        create));
        return new Node.Mapping(entries, node.line());
    }

    /** In YAML's flow style, since JSON could not keep {@code 0400} or {@code yes} as they were typed. */
    private void write(String key, Node node, String comma) {
        if (node instanceof Node.Mapping mapping) {
            line(key + "{", node);
            mapping.entries().forEach((name, value) -> write(quoted(name) + ": ", value, ","));
            line("}" + comma, node);
        } else if (node instanceof Node.Sequence sequence) {
            line(key + "[", node);
            sequence.items().forEach(item -> write("", item, ","));
            line("]" + comma, node);
        } else if (node instanceof Node.Scalar scalar) {
            boolean bare = scalar.bare() && BARE.matcher(scalar.text()).matches();
            line(key + (bare ? scalar.text() : quoted(scalar.text())) + comma, node);
        } else {
            line(key + "null" + comma, node);
        }
    }

    private void line(String content, Node of) {
        text.append(content).append('\n');
        origins.add(new Manifest.Origin(of.line(), flags.get(of)));
    }

    private static String quoted(String value) {
        StringBuilder quoted = new StringBuilder("\"");
        value.codePoints().forEach(c -> {
            if (c == '"' || c == '\\') {
                quoted.append('\\').appendCodePoint(c);
            } else if (c == '\n') {
                quoted.append("\\n");
            } else if (c >= ' ' && (c <= '~' || Character.isLetter(c))) {
                quoted.appendCodePoint(c);
            } else {
                quoted.append(String.format("\\U%08x", c));
            }
        });
        return quoted.append('"').toString();
    }
}
