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

    private LabelSelector(List<Term> terms) {
        this.terms = terms;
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
        for (Term term : terms) {
            if (!term.matches(labels)) {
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
