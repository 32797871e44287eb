package dev.stoker.spec.document;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a reader asked of a {@link Field}, and of those inside it. The CRDs and the JSON Schemas are generated from it, so
 * they describe exactly the fields that are read. A reading of a user's manifest records none.
 */
public final class FieldUsage {
    /** What a field holds. One that is read in several ways, as a number is also read as text, counts as the last here. */
    public enum Content {
        UNREAD,
        TEXT,
        NUMBER,
        FLAG,
        FIELDS,
        /** A mapping whose keys are the user's own. */
        MAP,
        LIST,
        /** A list, or one text with commas. */
        WORDS,
        /** One of Kubernetes' own types. */
        EMBEDDED
    }

    private final Map<String, FieldUsage> fields = new TreeMap<>();
    private Content content = Content.UNREAD;
    private @Nullable FieldUsage element;
    private String description = "";
    private String model = "";
    private List<String> choices = List.of();
    private List<String> suggestions = List.of();
    private boolean required;

    public Content content() {
        return content;
    }

    /** The fields inside this one, by name. */
    public Map<String, FieldUsage> fields() {
        return content == Content.FIELDS ? Collections.unmodifiableMap(fields) : Map.of();
    }

    /** The items of a list, or the values of a map. */
    public FieldUsage element() {
        if (element == null) {
            element = new FieldUsage();
        }
        return element;
    }

    /** Empty if the reader gave none. */
    public String description() {
        return description;
    }

    /** The name of an embedded object's type. */
    public String model() {
        return model;
    }

    /** The values to offer a user; empty if there are none in particular. */
    public List<String> values() {
        return suggestions.isEmpty() ? choices : suggestions;
    }

    /** Whether any value but a few is a fault. */
    public boolean isChoice() {
        return !choices.isEmpty();
    }

    public boolean isRequired() {
        return required;
    }

    FieldUsage field(String name) {
        readAs(Content.FIELDS);
        return content == Content.MAP ? element() : fields.computeIfAbsent(name, unused -> new FieldUsage());
    }

    void readAs(Content other) {
        if (other.compareTo(content) > 0) {
            content = other;
        }
    }

    void readAs(Class<?> type) {
        readAs(Content.EMBEDDED);
        model = type.getSimpleName();
    }

    void describe(String text) {
        description = text;
    }

    void allow(Collection<String> values) {
        choices = values.stream().sorted().toList();
    }

    void suggest(Collection<String> values) {
        suggestions = values.stream().sorted().toList();
    }

    void require() {
        required = true;
    }
}
