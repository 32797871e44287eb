package dev.stoker.spec.redaction;

import dev.stoker.spec.ApplicationSpec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a spec's secret values back into one that was edited from its redacted form.
 *
 * <p>A masked value takes its secrets from an earlier value of the same part and name, so they are redacted again. That
 * is the one that was shown with the same text; of several such, the one at its position. If its text was edited, it is
 * the only earlier value that is no longer there. Within a value, a mask is known by the word before it, such as
 * {@code -Dpassword=}. Nothing here depends on what the secrets are, so a redacted spec gives the same verdict.
 */
public final class HiddenValues {
    private static final Pattern MASK = Pattern.compile(Pattern.quote(Redactor.MARK));
    private static final String SEPARATORS = " \t\r\n;&?,\"'";
    private static final int LONGEST_WORD = 200;

    /** More values of one name than this, such as arguments, are matched by their position alone. */
    private static final int MOST_COMPARED = 2000;

    /** A value with a mask that stands for no known secret. Its name may be empty. */
    public record Unmatched(String name, String value) {}

    private record Place(String part, String name) {}

    /** @param secrets by the word before them */
    private record Earlier(String shown, Map<String, List<String>> secrets) {}

    private final Map<Place, List<Earlier>> earlier = new HashMap<>();
    private final Map<Place, Deque<String>> filled = new HashMap<>();
    private final List<Unmatched> unmatched = new ArrayList<>();
    private final ApplicationSpec restored;

    public HiddenValues(ApplicationSpec previous, ApplicationSpec edited) {
        var unused = new NamedValues((part, name, value) -> {
                    earlier.computeIfAbsent(new Place(part, name), place -> new ArrayList<>())
                            .add(split(name, value));
                    return value;
                })
                .spec(previous);
        Map<Place, List<String>> values = new LinkedHashMap<>();
        ApplicationSpec rest = new NamedValues((part, name, value) -> {
                    values.computeIfAbsent(new Place(part, name), place -> new ArrayList<>())
                            .add(value);
                    return value.replace(Redactor.MARK, "");
                })
                .spec(edited);
        if (rest.toString().contains(Redactor.MARK)) {
            unmatched.add(new Unmatched("", Redactor.MARK));
        }
        values.forEach(this::fill);
        restored = new NamedValues((part, name, value) -> Objects.requireNonNull(filled.get(new Place(part, name)))
                        .remove())
                .spec(edited);
    }

    public List<Unmatched> unmatched() {
        return List.copyOf(unmatched);
    }

    /** It still has the masks that are {@link #unmatched}. */
    public ApplicationSpec restored() {
        return restored;
    }

    private void fill(Place place, List<String> values) {
        List<Earlier> before = earlier.getOrDefault(place, List.of());
        Deque<String> results = new ArrayDeque<>();
        for (int i = 0; i < values.size(); i++) {
            String value = values.get(i);
            String result = value.contains(Redactor.MARK) ? join(value, originOf(i, values, before)) : value;
            if (result == null) {
                unmatched.add(new Unmatched(place.name(), value));
            }
            results.add(Objects.requireNonNullElse(result, value));
        }
        filled.put(place, results);
    }

    private static @Nullable Earlier originOf(int index, List<String> values, List<Earlier> before) {
        String value = values.get(index);
        if (values.size() == before.size() && before.get(index).shown().equals(value)) {
            return before.get(index);
        }
        if (values.size() > MOST_COMPARED || before.size() > MOST_COMPARED) {
            return null;
        }
        List<Earlier> alike = where(before, i -> before.get(i).shown().equals(value));
        if (alike.size() > 1) {
            return alike.size() == Collections.frequency(values, value)
                    ? alike.get(Collections.frequency(values.subList(0, index), value))
                    : null;
        }
        List<Earlier> candidates = alike.isEmpty()
                ? where(
                        before,
                        i -> join(value, before.get(i)) != null
                                && !values.contains(before.get(i).shown()))
                : alike;
        return candidates.size() == 1 ? candidates.get(0) : null;
    }

    private static List<Earlier> where(List<Earlier> all, IntPredicate test) {
        return IntStream.range(0, all.size()).filter(test).mapToObj(all::get).toList();
    }

    private static Earlier split(String name, String value) {
        BitSet secret = SecretSigns.secretPart(name, value);
        Map<String, List<String>> secrets = new HashMap<>();
        StringBuilder shown = new StringBuilder();
        int from = 0;
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(from)) {
            shown.append(value, from, at);
            from = secret.nextClearBit(at);
            secrets.computeIfAbsent(wordBefore(shown, shown.length()), word -> new ArrayList<>())
                    .add(value.substring(at, from));
            shown.append(Redactor.MARK);
        }
        return new Earlier(shown.append(value, from, value.length()).toString(), secrets);
    }

    /** The value with the origin's secrets for its masks; absent unless each word has as many masks as it had secrets. */
    private static @Nullable String join(String value, @Nullable Earlier origin) {
        if (origin == null || origin.secrets().isEmpty()) {
            return null;
        }
        Map<String, Deque<String>> left = new HashMap<>();
        StringBuilder joined = new StringBuilder();
        Matcher mask = MASK.matcher(value);
        while (mask.find()) {
            String secret = left.computeIfAbsent(
                            wordBefore(value, mask.start()),
                            word -> new ArrayDeque<>(origin.secrets().getOrDefault(word, List.of())))
                    .poll();
            if (secret == null) {
                return null;
            }
            mask.appendReplacement(joined, Matcher.quoteReplacement(secret));
        }
        return left.values().stream().allMatch(Deque::isEmpty)
                ? mask.appendTail(joined).toString()
                : null;
    }

    /** With the separators after it. */
    private static String wordBefore(CharSequence text, int at) {
        int start = at;
        for (boolean separators : new boolean[] {true, false}) {
            while (start > 0
                    && at - start < LONGEST_WORD
                    && (SEPARATORS.indexOf(text.charAt(start - 1)) >= 0) == separators) {
                start--;
            }
        }
        return text.subSequence(start, at).toString();
    }
}
