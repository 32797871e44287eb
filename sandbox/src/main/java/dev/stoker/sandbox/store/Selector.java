package dev.stoker.sandbox.store;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.labels.LabelSelector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chooses objects by namespace, label selector and field selector. */
public final class Selector {
    public static final Selector ALL = new Selector(List.of());

    private static final Pattern COMPARISON = Pattern.compile("([\\w./-]+)\\s*(!=|==|=)\\s*(\\S*)");

    private final List<Predicate<JsonNode>> terms;

    private Selector(List<Predicate<JsonNode>> terms) {
        this.terms = terms;
    }

    /** Each empty argument chooses everything. */
    public static Selector of(String namespace, String labels, String fields) {
        List<Predicate<JsonNode>> terms = new ArrayList<>();
        if (!namespace.isEmpty()) {
            terms.add(object -> ObjectJson.meta(object, "namespace").equals(namespace));
        }
        terms.add(labelTerms(labels));
        Arrays.stream(fields.split(","))
                .filter(term -> !term.isBlank())
                .forEach(term -> terms.add(fieldTerm(term.strip())));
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

    private static Predicate<JsonNode> labelTerms(String labels) {
        try {
            LabelSelector selector = LabelSelector.parse(List.of(labels));
            return object -> selector.matches(
                    key -> object.path("metadata").path("labels").path(key).asText(null));
        } catch (IllegalArgumentException e) {
            throw ApiException.badRequest("unable to parse the label selector: " + e.getMessage());
        }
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
}
