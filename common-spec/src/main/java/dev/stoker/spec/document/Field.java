package dev.stoker.spec.document;

import dev.stoker.spec.document.FieldUsage.Content;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A place in a document, present or not, from which a typed value is read.
 *
 * <p>A value of the wrong kind is reported and then counts as absent, so a reader goes on and finds every fault. A
 * mapping remembers the names that it was asked for, and {@link #reportUnknown} warns of all others: asking for a field
 * is all it takes to make it known. So a reader asks for each of its fields on every path.
 *
 * <p>The published schemas come from the same questions, as {@link FieldUsage} records them.
 */
public final class Field {
    private static final Pattern NUMBER = Pattern.compile("[+-]?[0-9]{1,30}(\\.[0-9]{0,30})?([eE][+-]?[0-9]{1,2})?");

    private final @Nullable Node node;
    private final FieldPath path;
    private final int line;
    private final Findings findings;
    private final @Nullable FieldUsage usage;
    private @Nullable Map<String, Field> asked;
    private @Nullable List<Field> items;
    private Collection<String> siblings = List.of();

    private Field(@Nullable Node node, FieldPath path, int parentLine, Findings findings, @Nullable FieldUsage usage) {
        this.node = node instanceof Node.Nothing ? null : node;
        this.path = path;
        this.line = node == null ? parentLine : node.line();
        this.findings = findings;
        this.usage = usage;
    }

    public static Field root(Node document, Findings findings) {
        return new Field(document, FieldPath.ROOT, 0, findings, null);
    }

    /** A root that records how it and the fields inside it are read. */
    public static Field root(Node document, Findings findings, FieldUsage usage) {
        return new Field(document, FieldPath.ROOT, 0, findings, usage);
    }

    /** The field of that name, with what {@code kubectl explain} and editors say of it. Each field needs this once. */
    public Field get(String name, String description) {
        Field field = get(name);
        field.note(its -> its.describe(description));
        return field;
    }

    /** The field of that name inside this one. */
    public Field get(String name) {
        FieldUsage inner = usage == null ? null : usage.field(name);
        if (!(node instanceof Node.Mapping mapping)) {
            expected("a mapping of fields");
            return new Field(null, path.child(name), line, findings, inner);
        }
        if (asked == null) {
            asked = new HashMap<>();
        }
        Field field = asked.get(name);
        if (field == null) {
            field = new Field(mapping.entries().get(name), path.child(name), line, findings, inner);
            field.siblings = mapping.entries().keySet();
            asked.put(name, field);
        }
        return field;
    }

    /** The entries of a mapping whose keys are the user's own, without the null ones. */
    public Map<String, Field> entries() {
        note(its -> its.readAs(Content.MAP));
        if (!(node instanceof Node.Mapping mapping)) {
            expected("a mapping of names to values");
            return Map.of();
        }
        Map<String, Field> entries = new LinkedHashMap<>();
        for (String key : mapping.entries().keySet()) {
            Field entry = get(key);
            if (entry.present()) {
                entries.put(key, entry);
            } else {
                entry.warn("has no value, and is left out: write KEY: \"\" for an empty one");
            }
        }
        return entries;
    }

    /** The items of a list, without the null ones. */
    public List<Field> items() {
        List<Field> all = allItems();
        return all.isEmpty() ? all : all.stream().filter(Field::present).toList();
    }

    private List<Field> allItems() {
        note(its -> its.readAs(Content.LIST));
        if (!(node instanceof Node.Sequence sequence)) {
            expected("a list");
            return List.of();
        }
        if (items == null) {
            items = new ArrayList<>();
            for (Node item : sequence.items()) {
                items.add(new Field(
                        item, path.child(items.size()), line, findings, usage == null ? null : usage.element()));
            }
        }
        return items;
    }

    public boolean present() {
        return node != null;
    }

    /** The value as parsed, for looking at it without making any field known. */
    public @Nullable Node node() {
        return node;
    }

    /** This field, which must be there and not blank. */
    public Field required() {
        // Some rules ask this only of a value that is there, to refuse a blank one.
        if (node == null) {
            note(FieldUsage::require);
        }
        if (isEmpty() || (node instanceof Node.Scalar scalar && scalar.text().isBlank())) {
            fault("is required");
        }
        return this;
    }

    /** The text as typed, also where it looks like a number or a boolean. */
    public @Nullable String text() {
        note(its -> its.readAs(Content.TEXT));
        if (node instanceof Node.Scalar scalar) {
            return scalar.text();
        }
        expected("text");
        return null;
    }

    /** A name, path or size: text without the space around it, and absent if nothing else is left. */
    public @Nullable String word() {
        String text = text();
        return text == null || text.isBlank() ? null : text.strip();
    }

    /** A list of texts in which the place of each counts, as in a program's arguments. */
    public List<String> texts() {
        List<String> texts = new ArrayList<>();
        for (Field item : allItems()) {
            String text = item.text();
            if (text != null) {
                texts.add(text);
            } else if (item.isEmpty()) {
                item.fault("is " + (item.present() ? "empty" : "null")
                        + ": put it in quotes if it is meant as text, or write \"\" for an empty one");
            }
        }
        return texts;
    }

    /** The words of a list, or of one text with commas between them. */
    public List<String> words() {
        note(its -> its.readAs(Content.WORDS));
        List<String> words = new ArrayList<>();
        for (Field item : node instanceof Node.Sequence ? items() : List.of(this)) {
            String text = item.word();
            for (String word : text == null ? new String[0] : text.split(",", -1)) {
                if (!word.isBlank()) {
                    words.add(word.strip());
                }
            }
        }
        return words;
    }

    /** A whole number of at least {@code min}, quoted or not. */
    public @Nullable Long number(long min) {
        return number(min, Long.MAX_VALUE);
    }

    /** A whole number within bounds, quoted or not. */
    public @Nullable Long number(long min, long max) {
        note(its -> its.readAs(Content.NUMBER));
        String word = word();
        if (word == null) {
            return null;
        }
        String digits = word.replace("_", "");
        BigDecimal number = NUMBER.matcher(digits).matches() ? new BigDecimal(digits).stripTrailingZeros() : null;
        if (number == null || number.scale() > 0) {
            unexpected("a whole number");
        } else if (number.compareTo(BigDecimal.valueOf(min)) < 0) {
            unexpected("at least " + min);
        } else if (number.compareTo(BigDecimal.valueOf(max)) > 0) {
            unexpected("at most " + max);
        } else {
            return number.longValueExact();
        }
        return null;
    }

    /** A boolean in any of YAML's spellings, quoted or not. */
    public @Nullable Boolean flag() {
        note(its -> its.readAs(Content.FLAG));
        String word = word();
        if (word == null) {
            return null;
        }
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "y", "on" -> true;
            case "false", "no", "n", "off" -> false;
            default -> {
                unexpected("true or false");
                yield null;
            }
        };
    }

    /** Whether this is a boolean that is true. */
    public boolean isTrue() {
        return Boolean.TRUE.equals(flag());
    }

    /** The choice that this names in any letter case, in the choice's own spelling. */
    public @Nullable String oneOf(Collection<String> choices) {
        note(its -> its.allow(choices));
        String word = word();
        if (word == null) {
            return null;
        }
        for (String choice : choices) {
            if (choice.equalsIgnoreCase(word)) {
                return choice;
            }
        }
        unexpected("one of " + String.join(", ", choices.stream().sorted().toList()));
        return null;
    }

    /** What the choice that this names stands for; {@code otherwise} if it names none. */
    public <T> T choice(Map<String, T> choices, T otherwise) {
        String name = oneOf(choices.keySet());
        return name == null ? otherwise : choices.getOrDefault(name, otherwise);
    }

    /** This field, for which the schemas offer these values, where they are not simply the choices of {@link #oneOf}. */
    public Field suggest(Collection<String> values) {
        note(its -> its.suggest(values));
        return this;
    }

    /** Says that this field holds one of Kubernetes' own types, whose fields the schemas leave to Kubernetes. */
    public void embeds(Class<?> model) {
        note(its -> its.readAs(model));
    }

    public String path() {
        return path.text();
    }

    public void fault(String message) {
        String hint = node == null ? Spelling.misspelling(String.valueOf(path.name()), siblings) : "";
        findings.fault(path(), message + hint, line);
    }

    public void warn(String message) {
        findings.warn(path(), message, line);
    }

    /** A fault that quotes the value, and so is only for a field that holds no secret. */
    public void unexpected(String expectation) {
        String found = node instanceof Node.Scalar scalar ? scalar.text() : "";
        fault("expected " + expectation + ", found \"" + Findings.brief(found) + "\"" + Placeholders.hint(found));
    }

    /** Warns, if this field is there, that it has no effect. */
    public void ignored(String reason) {
        if (node != null) {
            warn("has no effect: " + reason);
        }
    }

    /** Warns of every field from here down that no reader asked for. */
    public void reportUnknown() {
        if (items != null) {
            items.forEach(Field::reportUnknown);
        }
        if (asked == null || !(node instanceof Node.Mapping mapping)) {
            return;
        }

        for (Map.Entry<String, Node> entry : mapping.entries().entrySet()) {
            Field known = asked.get(entry.getKey());
            if (known != null) {
                known.reportUnknown();
            } else {
                new Field(entry.getValue(), path.child(entry.getKey()), line, findings, null).unknown(asked.keySet());
            }
        }
    }

    /** Warns, if this field is there, that its name is none of the known ones. */
    public void unknown(Collection<String> known) {
        if (node != null) {
            String name = String.valueOf(path.name());
            warn("unknown field, ignored" + (findings.keepsMoreWarnings() ? Spelling.suggestion(name, known) : ""));
        }
    }

    /** Warns of the fields inside this one that are read only in another place, given those places by name. */
    public void misplaced(Map<String, String> places) {
        if (node instanceof Node.Mapping mapping) {
            for (String name : mapping.entries().keySet()) {
                if (places.containsKey(name) && has(name)) {
                    get(name).warn("unknown field, ignored; it belongs in " + places.get(name));
                }
            }
        }
    }

    /** Whether a field of that name stands inside this one. */
    public boolean has(String name) {
        return node instanceof Node.Mapping mapping
                && mapping.entries().containsKey(name)
                && !(mapping.entries().get(name) instanceof Node.Nothing);
    }

    /** Templates write "nothing" as {@code {}}, {@code []} or {@code ""}, whatever the field's kind. */
    private boolean isEmpty() {
        return node == null
                || (node instanceof Node.Mapping mapping && mapping.entries().isEmpty())
                || (node instanceof Node.Sequence sequence && sequence.items().isEmpty())
                || (node instanceof Node.Scalar scalar && scalar.text().isEmpty());
    }

    private void note(Consumer<FieldUsage> question) {
        if (usage != null) {
            question.accept(usage);
        }
    }

    private void expected(String kind) {
        if (!isEmpty()) {
            String found =
                    node instanceof Node.Mapping ? "a mapping" : node instanceof Node.Sequence ? "a list" : "text";
            fault("expected " + kind + ", found " + found);
        }
    }
}
