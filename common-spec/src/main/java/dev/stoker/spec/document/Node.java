package dev.stoker.spec.document;

import java.util.List;
import java.util.Map;

/**
 * A value of a YAML or JSON document. Scalars keep their text, since only the field's reader knows whether {@code 3.10}
 * is a number or a version. Aliases share nodes, so a tree is never changed once built.
 */
public sealed interface Node {

    /** Where the value, or the key that holds it, stands; 0 for a document that came without text. */
    int line();

    /** Text, a number or a boolean; {@code bare} if it was written without quotes. */
    record Scalar(String text, boolean bare, int line) implements Node {}

    /** A null, which counts as an absent field. */
    record Nothing(int line) implements Node {}

    /** A list. */
    record Sequence(List<Node> items, int line) implements Node {}

    /** Fields in the order in which they were written. */
    record Mapping(Map<String, Node> entries, int line) implements Node {
        /** The text of a field, stripped; empty if it has none. */
        public String text(String name) {
            return entries.get(name) instanceof Scalar scalar ? scalar.text().strip() : "";
        }
    }
}
