package dev.stoker.sandbox.store;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chooses objects by namespace, label selector and field selector. */
public final class Selector {
    public static final Selector ALL = new Selector(List.of());

    private static final Pattern COMMA_BETWEEN_TERMS = Pattern.compile(",(?![^(]*\\))");
    private static final Pattern COMPARISON = Pattern.compile("([\\w./-]+)\\s*(!=|==|=)\\s*(\\S*)");
    private static final Pattern SET = Pattern.compile("([\\w./-]+)\\s+(in|notin)\\s*\\((.*)\\)");
    private static final Pattern EXISTENCE = Pattern.compile("(!?)\\s*([\\w./-]+)");

    private final List<Predicate<JsonNode>> terms;

    private Selector(List<Predicate<JsonNode>> terms) {
        this.terms = terms;
    }

    /** Each empty argument chooses everything. */
    public static Selector of(String namespace, String labels, String fields) {
        List<Predicate<JsonNode>> terms = new ArrayList<>();
        if (!namespace.isEmpty()) {
            terms.add(object -> Json.meta(object, "namespace").equals(namespace));
        }
        split(labels).forEach(term -> terms.add(labelTerm(term)));
        split(fields).forEach(term -> terms.add(fieldTerm(term)));
        return new Selector(terms);
    }

    public boolean matches(JsonNode object) {
        for (Predicate<JsonNode> term : terms) {
            if (!term.test(object)) {
                return false;
            }
        }
        return true;
    }

    private static List<String> split(String selector) {
        return COMMA_BETWEEN_TERMS
                .splitAsStream(selector)
                .map(String::strip)
                .filter(term -> !term.isEmpty())
                .toList();
    }

    private static Predicate<JsonNode> labelTerm(String term) {
        Matcher comparison = COMPARISON.matcher(term);
        if (comparison.matches()) {
            return among(
                    comparison.group(1),
                    List.of(comparison.group(3)),
                    !comparison.group(2).equals("!="));
        }
        Matcher set = SET.matcher(term);
        if (set.matches()) {
            return among(set.group(1), split(set.group(3)), set.group(2).equals("in"));
        }
        Matcher existence = EXISTENCE.matcher(term);
        if (existence.matches()) {
            String key = existence.group(2);
            boolean wanted = existence.group(1).isEmpty();
            return object -> labels(object).has(key) == wanted;
        }
        throw ApiException.badRequest("unable to parse the label selector at \"" + term + "\"");
    }

    private static Predicate<JsonNode> among(String key, List<String> values, boolean wanted) {
        return object -> {
            JsonNode value = labels(object).get(key);
            return (value != null && values.contains(value.asText())) == wanted;
        };
    }

    private static Predicate<JsonNode> fieldTerm(String term) {
        Matcher comparison = COMPARISON.matcher(term);
        if (!comparison.matches()) {
            throw ApiException.badRequest("unable to parse the field selector at \"" + term + "\"");
        }
        JsonPointer field = JsonPointer.compile("/" + comparison.group(1).replace('.', '/'));
        String value = comparison.group(3);
        boolean wanted = !comparison.group(2).equals("!=");
        return object -> object.at(field).asText("").equals(value) == wanted;
    }

    private static JsonNode labels(JsonNode object) {
        return object.path("metadata").path("labels");
    }
}
