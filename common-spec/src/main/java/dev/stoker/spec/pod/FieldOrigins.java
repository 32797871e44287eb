package dev.stoker.spec.pod;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields from which the parts of one pod came. A pod is put together from several, and is checked as a whole. */
public final class FieldOrigins {
    private final IdentityHashMap<JsonNode, Field> fields = new IdentityHashMap<>();
    private @Nullable Field fallback;

    public void fallBackOn(Field field) {
        fallback = field;
    }

    /** Remembers a part and all that is inside it, as far as the field has the same shape. */
    public void trace(JsonNode part, Field field) {
        fields.put(part, field);
        if (part.isArray() && field.node() instanceof Node.Sequence) {
            List<Field> items = field.items();
            for (int i = 0; i < Math.min(part.size(), items.size()); i++) {
                traceInner(part.get(i), items.get(i));
            }
        }
        part.forEachEntry((name, inner) -> {
            // A free-form tree is known as a whole, and asking for one of its fields would make the others unknown.
            if (inner.isContainerNode() && !name.equals("managedFields") && field.has(name)) {
                trace(inner, field.get(name));
            }
        });
    }

    public Field of(JsonNode part, String property) {
        Field field = Objects.requireNonNull(fields.getOrDefault(part, fallback));
        return field.has(property) ? field.get(property) : field;
    }

    private void traceInner(JsonNode part, Field field) {
        if (part.isContainerNode()) {
            trace(part, field);
        }
    }
}
