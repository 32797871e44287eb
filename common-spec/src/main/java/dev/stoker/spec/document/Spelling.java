package dev.stoker.spec.document;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds the name that a misspelt one was most likely meant to be. */
final class Spelling {
    private static final int LONGEST = 64;

    private Spelling() {}

    /** The end of a message about an unknown name. */
    static String suggestion(String unknown, Collection<String> known) {
        String typed = plain(unknown.substring(0, Math.min(unknown.length(), LONGEST)));
        return known.stream()
                .min(Comparator.<String>comparingInt(name -> distance(typed, plain(name)))
                        .thenComparing(Comparator.naturalOrder()))
                .map(nearest -> distance(typed, plain(nearest)) <= Math.max(2, typed.length() / 3)
                        ? "; did you mean " + nearest + "?"
                        : "; the nearest known name is " + nearest)
                .orElse("");
    }

    /** The end of a message about a missing field, if one of the names that were written is nearly its name. */
    static String misspelling(String missing, Collection<String> written) {
        return written.stream()
                .limit(LONGEST)
                .filter(name -> name.length() <= LONGEST && !name.equals(missing))
                .filter(name -> distance(plain(name), plain(missing)) <= 1 + missing.length() / 8)
                .findFirst()
                .map(name -> "; is " + name + " a misspelling of it?")
                .orElse("");
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }

    /** Levenshtein's distance. */
    private static int distance(String a, String b) {
        int[] row = new int[b.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
