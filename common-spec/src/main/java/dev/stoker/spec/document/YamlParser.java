package dev.stoker.spec.document;

import dev.stoker.spec.InvalidManifestException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;

/**
 * Builds nodes from SnakeYAML's events, so that no tag ever names a class and no scalar is reinterpreted.
 *
 * <p>An alias shares its anchor's node but is charged that node's whole size and depth, so whoever walks the tree later
 * meets no more than the limits allow.
 */
final class YamlParser {
    static final String NO_BREAK_SPACE =
            "holds a no-break space (U+00A0), as text from a web page does: replace it with a plain space";

    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    private static final Set<String> HARMLESS_TAGS = Set.of(
            "!",
            Tag.STR.getValue(),
            Tag.INT.getValue(),
            Tag.FLOAT.getValue(),
            Tag.BOOL.getValue(),
            Tag.NULL.getValue(),
            Tag.TIMESTAMP.getValue(),
            Tag.MERGE.getValue(),
            Tag.MAP.getValue(),
            Tag.SEQ.getValue());

    private record Anchored(Node node, long size, int height) {}

    private final Parser events;
    private final Findings findings;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private long size;
    private int deepest;

    YamlParser(String text, Findings findings) {
        this.events = new ParserImpl(SeparatingTabs.readerOf(text), new LoaderOptions());
        this.findings = findings;
    }

    List<Node> documents() throws InvalidManifestException {
        List<Node> documents = new ArrayList<>();
        while (!events.checkEvent(Event.ID.StreamEnd)) {
            if (events.getEvent().is(Event.ID.DocumentStart)) {
                anchors.clear();
                documents.add(node(FieldPath.ROOT, 1, 0));
            }
        }
        return documents;
    }

    private Node node(FieldPath path, int depth, int keyLine) throws InvalidManifestException {
        NodeEvent event = (NodeEvent) events.getEvent();
        int line = keyLine > 0 ? keyLine : lineOf(event);
        if (event instanceof AliasEvent) {
            return alias(event.getAnchor(), depth, line);
        }
        long sizeBefore = size++;
        int deepestBefore = deepest;
        deepest = depth - 1;
        Node node;
        if (event instanceof ScalarEvent scalar) {
            checkTag(scalar.getTag(), path, line);
            node = scalar(scalar, line);
        } else {
            checkTag(((CollectionStartEvent) event).getTag(), path, line);
            Limits.checkDepth(depth, line);
            deepest = depth;
            node = event instanceof MappingStartEvent ? mapping(path, depth, line) : sequence(path, depth, line);
            events.getEvent();
        }
        if (event.getAnchor() != null) {
            anchors.put(event.getAnchor(), new Anchored(node, size - sizeBefore, deepest - depth + 1));
        }
        deepest = Math.max(deepest, deepestBefore);
        return node;
    }

    private Node alias(String name, int depth, int line) throws InvalidManifestException {
        Anchored anchored = anchors.get(name);
        if (anchored == null) {
            throw Limits.unreadable(
                    "a value starts with *, but no finished anchor of that name stands before it: quote the value if"
                            + " it is text",
                    line);
        }
        size += anchored.size();
        if (size > Limits.MAX_BYTES) {
            throw Limits.unreadable("the manifest's aliases expand to more than the limit of 512 KiB", line);
        }
        deepest = Math.max(deepest, depth + anchored.height() - 1);
        Limits.checkDepth(deepest, line);
        return anchored.node();
    }

    private Node scalar(ScalarEvent event, int line) {
        size += event.getValue().length();
        boolean bare = event.isPlain() && !Tag.STR.getValue().equals(event.getTag()) && !isLocal(event.getTag());
        boolean isNull = (bare && NULLS.contains(event.getValue()))
                || Tag.NULL.getValue().equals(event.getTag());
        return isNull ? new Node.Nothing(line) : new Node.Scalar(event.getValue(), bare, line);
    }

    private Node sequence(FieldPath path, int depth, int line) throws InvalidManifestException {
        List<Node> items = new ArrayList<>();
        while (!events.checkEvent(Event.ID.SequenceEnd)) {
            items.add(node(path.child(items.size()), depth + 1, 0));
        }
        return new Node.Sequence(items, line);
    }

    private Node mapping(FieldPath path, int depth, int line) throws InvalidManifestException {
        Map<String, Node> entries = new LinkedHashMap<>();
        List<Node> merged = new ArrayList<>(0);
        while (!events.checkEvent(Event.ID.MappingEnd)) {
            int keyLine = lineOf(events.peekEvent());
            if (!(node(path, depth + 1, keyLine) instanceof Node.Scalar key)) {
                findings.fault(path.text(), "a key must be text: quote a value that starts with {", keyLine);
                node(path, depth + 1, keyLine);
                continue;
            }
            if (key.bare() && key.text().indexOf('\u00A0') >= 0) {
                throw Limits.unreadable("line " + keyLine + " " + NO_BREAK_SPACE, keyLine);
            }
            FieldPath next = path.child(key.text());
            Node value = node(next, depth + 1, keyLine);
            if (key.bare() && key.text().equals("<<")) {
                merged.addAll(value instanceof Node.Sequence several ? several.items() : List.of(value));
            } else {
                next.put(entries, key.text(), value, findings);
            }
        }
        for (Node source : merged) {
            if (source instanceof Node.Mapping fields) {
                fields.entries().forEach(entries::putIfAbsent);
            } else {
                findings.fault(path.text(), "<< merges only mappings", source.line());
            }
        }
        return new Node.Mapping(entries, line);
    }

    private void checkTag(@Nullable String tag, FieldPath path, int line) {
        if (isLocal(tag)) {
            findings.warn(
                    path.text(),
                    "has a YAML tag, which is left out, as by kubectl: quote a value that starts with !",
                    line);
        } else if (tag != null && !HARMLESS_TAGS.contains(tag)) {
            findings.fault(path.text(), "has a YAML tag that is not supported: quote a value that starts with !", line);
        }
    }

    private static boolean isLocal(@Nullable String tag) {
        return tag != null && tag.length() > 1 && tag.startsWith("!");
    }

    private static int lineOf(Event event) {
        return event.getStartMark().getLine() + 1;
    }
}
