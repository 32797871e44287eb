package dev.stoker.spec.document;

import dev.stoker.spec.InvalidManifestException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills {@code ${NAME}} inside the values of a parsed document, once, so that a value cannot change the structure. */
public final class Placeholders {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([\\w.-]{1,128}+)}");

    private final Map<String, String> variables;
    private final Set<String> unused;
    private long size;

    private Placeholders(Map<String, String> variables) {
        this.variables = variables;
        this.unused = new TreeSet<>(variables.keySet());
    }

    /** The document with every placeholder that has a variable filled; the others stay as typed. */
    public static Node fill(Node document, Map<String, String> variables, Findings findings)
            throws InvalidManifestException {
        if (variables.isEmpty()) {
            return document;
        }
        Placeholders placeholders = new Placeholders(variables);
        Node filled = placeholders.fill(document);
        for (String name : placeholders.unused) {
            String shown = Findings.brief(name);
            findings.warn("var." + shown, "is not used: no value in the manifest holds ${" + shown + "}", 0);
        }
        return filled;
    }

    /** The names of the placeholders in a text, in its order. */
    public static List<String> namesIn(String text) {
        return text.contains("${")
                ? PLACEHOLDER
                        .matcher(text)
                        .results()
                        .map(found -> found.group(1))
                        .distinct()
                        .toList()
                : List.of();
    }

    /** How to fill the placeholder of this name. */
    public static String advice(String name) {
        return "give the placeholder a value with var.%1$s or --set %1$s=…".formatted(name);
    }

    /** What to add to a fault about a value, if a placeholder without a variable is the likely cause. */
    static String hint(String value) {
        Matcher placeholder = PLACEHOLDER.matcher(value);
        return placeholder.find() ? "; " + advice(placeholder.group(1)) : "";
    }

    private Node fill(Node node) throws InvalidManifestException {
        if (node instanceof Node.Mapping mapping) {
            Map<String, Node> entries = new LinkedHashMap<>();
            for (Map.Entry<String, Node> entry : mapping.entries().entrySet()) {
                size += entry.getKey().length();
                entries.put(entry.getKey(), fill(entry.getValue()));
            }
            return new Node.Mapping(entries, node.line());
        }
        if (node instanceof Node.Sequence sequence) {
            List<Node> items = new ArrayList<>();
            for (Node item : sequence.items()) {
                items.add(fill(item));
            }
            return new Node.Sequence(items, node.line());
        }
        return node instanceof Node.Scalar scalar ? fillText(scalar) : node;
    }

    private Node fillText(Node.Scalar scalar) throws InvalidManifestException {
        size += scalar.text().length();
        Limits.checkSize(size);
        if (!scalar.text().contains("${")) {
            return scalar;
        }
        Matcher placeholder = PLACEHOLDER.matcher(scalar.text());
        StringBuilder filled = new StringBuilder();
        while (placeholder.find()) {
            String value = variables.get(placeholder.group(1));
            if (value != null) {
                unused.remove(placeholder.group(1));
                size += value.length() - placeholder.group().length();
                Limits.checkSize(size);
                placeholder.appendReplacement(filled, Matcher.quoteReplacement(value));
            }
        }
        return new Node.Scalar(placeholder.appendTail(filled).toString(), false, scalar.line());
    }
}
