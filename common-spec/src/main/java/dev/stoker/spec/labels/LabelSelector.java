package dev.stoker.spec.labels;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A Kubernetes label selector, as {@code kubectl -l} takes it. All of its terms must hold. */
public final class LabelSelector {

    private static final String KEY = "([\\w./-]++)";
    private static final Pattern COMMA_OUTSIDE_BRACKETS = Pattern.compile(",(?![^()]*+\\))");
    private static final Pattern EXISTENCE = Pattern.compile("(!?)\\s*+" + KEY);
    private static final Pattern EQUALITY = Pattern.compile(KEY + "\\s*+(==|=|!=)\\s*+([\\w.-]*+)");
    private static final Pattern MEMBERSHIP = Pattern.compile(KEY + "\\s++(in|notin)\\s*+\\(([\\w.,\\s-]++)\\)");

    /** With no values, the label only has to exist. */
    private record Term(String key, Set<String> values, boolean negated) {
        boolean matches(Function<String, @Nullable String> labels) {
            String value = labels.apply(key);
            return negated != (value != null && (values.isEmpty() || values.contains(value)));
        }
    }

    private final List<Term> terms;

    private LabelSelector(List<Term> terms) {
        this.terms = terms;
    }

    /** @throws IllegalArgumentException quoting the term that cannot be read */
    public static LabelSelector parse(List<String> selectors) {
        return new LabelSelector(selectors.stream()
                .flatMap(COMMA_OUTSIDE_BRACKETS::splitAsStream)
                .filter(term -> !term.isBlank())
                .map(term -> term(term.strip()))
                .toList());
    }

    /** @param labels gives a label's value, or null where the object lacks it */
    public boolean matches(Function<String, @Nullable String> labels) {
        for (Term term : terms) {
            if (!term.matches(labels)) {
                return false;
            }
        }
        return true;
    }

    /** Labels that every match has with exactly this value, so that an index can rule objects out. */
    public Map<String, String> requiredLabels() {
        return terms.stream()
                .filter(term -> !term.negated() && term.values().size() == 1)
                .collect(Collectors.toMap(
                        Term::key, term -> term.values().iterator().next(), (first, other) -> first));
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
        throw new IllegalArgumentException(
                "expected key=value, key!=value, key, !key, key in (a,b) or key notin (a,b), found \"" + text + "\"");
    }
}
