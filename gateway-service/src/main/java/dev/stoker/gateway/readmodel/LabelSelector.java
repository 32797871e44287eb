package dev.stoker.gateway.readmodel;

import dev.stoker.gateway.problem.ProblemException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A Kubernetes label selector, as {@code kubectl -l} takes it. All of its terms must hold. */
public final class LabelSelector {

    private static final String KEY = "([\\w./-]++)";
    private static final Pattern COMMA_OUTSIDE_BRACKETS = Pattern.compile(",(?![^()]*+\\))");
    private static final Pattern EXISTENCE = Pattern.compile("(!?)\\s*+" + KEY);
    private static final Pattern EQUALITY = Pattern.compile(KEY + "\\s*+(==|=|!=)\\s*+([\\w.-]*+)");
    private static final Pattern MEMBERSHIP = Pattern.compile(KEY + "\\s++(in|notin)\\s*+\\(([\\w.,\\s-]++)\\)");

    /** With no values, the label only has to exist. */
    private record Term(String key, Set<String> values, boolean negated) {
        boolean matches(Map<String, String> labels) {
            String value = labels.get(key);
            return negated != (value != null && (values.isEmpty() || values.contains(value)));
        }
    }

    private final List<Term> terms;

    private final long requiredBits;

    private LabelSelector(List<Term> terms) {
        this.terms = terms;
        this.requiredBits = terms.stream()
                .filter(term -> !term.negated() && term.values().size() == 1)
                .mapToLong(term ->
                        bitsOf(Map.of(term.key(), term.values().iterator().next())))
                .reduce(0, (some, more) -> some | more);
    }

    /** A Bloom filter of labels with their values: two of 64 bits for each. */
    static long bitsOf(Map<String, String> labels) {
        long bits = 0;
        for (Map.Entry<String, String> label : labels.entrySet()) {
            int hash = (31 * label.getKey().hashCode() + label.getValue().hashCode()) * 0x9E3779B9;
            bits |= (1L << (hash >>> 26)) | (1L << ((hash >>> 20) & 63));
        }
        return bits;
    }

    /** False only where labels with these bits cannot match. */
    boolean mayMatch(long bits) {
        return (bits & requiredBits) == requiredBits;
    }

    /** @throws ProblemException 400, quoting the term that cannot be read */
    public static LabelSelector parse(List<String> selectors) {
        List<Term> terms = new ArrayList<>();
        selectors.stream()
                .flatMap(COMMA_OUTSIDE_BRACKETS::splitAsStream)
                .filter(term -> !term.isBlank())
                .forEach(term -> terms.add(term(term.strip())));
        return new LabelSelector(terms);
    }

    public boolean matches(Map<String, String> labels) {
        for (int i = 0; i < terms.size(); i++) {
            if (!terms.get(i).matches(labels)) {
                return false;
            }
        }
        return true;
    }

    private static Term term(String text) {
        Matcher existence = EXISTENCE.matcher(text);
        if (existence.matches()) {
            return new Term(existence.group(2), Set.of(), existence.group(1).equals("!"));
        }
        Matcher equality = EQUALITY.matcher(text);
        if (equality.matches()) {
            return new Term(
                    equality.group(1),
                    Set.of(equality.group(3)),
                    equality.group(2).equals("!="));
        }
        Matcher membership = MEMBERSHIP.matcher(text);
        if (membership.matches()) {
            Set<String> values = Arrays.stream(membership.group(3).split(",", -1))
                    .map(String::strip)
                    .collect(Collectors.toSet());
            return new Term(membership.group(1), values, membership.group(2).equals("notin"));
        }
        throw ProblemException.invalid(
                "label",
                "expected key=value, key!=value, key, !key, key in (a,b) or key notin (a,b), found \"" + text + "\"");
    }
}
