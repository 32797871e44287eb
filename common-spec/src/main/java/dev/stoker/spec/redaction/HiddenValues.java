package dev.stoker.spec.redaction;

import dev.stoker.spec.ApplicationSpec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts a spec's secret values back into one that was edited from its redacted form.
 *
 * <p>A mask gets a value only in that value's place: under the same name, and after the same word, such as
 * {@code -Dpassword=}. There it is redacted again. Different values in one place are told apart by their order alone, so
 * their number must stay.
 */
public final class HiddenValues {
    private static final Pattern MASK = Pattern.compile(Pattern.quote(Redactor.MARK));
    private static final String SEPARATORS = " \t\r\n;&?,\"'";
    private static final int LONGEST_WORD = 200;

    private record Place(String name, String wordBefore) {
        static Place of(String name, CharSequence value, int at) {
            int start = at;
            while (start > 0 && at - start < LONGEST_WORD && SEPARATORS.indexOf(value.charAt(start - 1)) < 0) {
                start--;
            }
            return new Place(name, value.subSequence(start, at).toString());
        }
    }

    private final Map<Place, List<String>> secrets = new HashMap<>();
    private final Map<Place, Integer> masks = new HashMap<>();
    private final ApplicationSpec edited;
    private final boolean masksElsewhere;

    public HiddenValues(ApplicationSpec previous, ApplicationSpec edited) {
        this.edited = edited;
        var unused = new NamedValues(this::noteSecrets).spec(previous);
        masksElsewhere =
                new NamedValues(this::noteMasks).spec(edited).toString().contains(Redactor.MARK);
    }

    /** The names under which a mask stands for no known value. One that has no name, such as an argument, is empty. */
    public Set<String> unmatched() {
        Set<String> names = new LinkedHashSet<>(masksElsewhere ? Set.of("") : Set.of());
        masks.forEach((place, count) -> {
            List<String> values = secrets.getOrDefault(place, List.of());
            if (values.size() != count && Set.copyOf(values).size() != 1) {
                names.add(place.name());
            }
        });
        return names;
    }

    /** No mask may be {@link #unmatched}. */
    public ApplicationSpec restored() {
        Map<Place, Integer> seen = new HashMap<>();
        return new NamedValues((name, value) -> MASK.matcher(value).replaceAll(mask -> {
                    Place place = Place.of(name, value, mask.start());
                    List<String> values = secrets.getOrDefault(place, List.of());
                    int nth = seen.merge(place, 1, Integer::sum);
                    return Matcher.quoteReplacement(values.get(Math.min(nth, values.size()) - 1));
                }))
                .spec(edited);
    }

    private String noteSecrets(String name, String value) {
        BitSet secret = SecretSigns.secretPart(name, value);
        // The word before a value may hold another secret, which the user saw as a mask.
        StringBuilder shown = new StringBuilder();
        int from = 0;
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(from)) {
            shown.append(value, from, at);
            from = secret.nextClearBit(at);
            secrets.computeIfAbsent(Place.of(name, shown, shown.length()), place -> new ArrayList<>())
                    .add(value.substring(at, from));
            shown.append(Redactor.MARK);
        }
        return value;
    }

    private String noteMasks(String name, String value) {
        return MASK.matcher(value).replaceAll(mask -> {
            masks.merge(Place.of(name, value, mask.start()), 1, Integer::sum);
            return "";
        });
    }
}
