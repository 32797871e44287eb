package dev.stoker.spec.document;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a misspelt one was meant to be, where there is no doubt. A wrong hint is worse than none. */
public final class Spelling {
    private static final int LONGEST = 64;

    private Spelling() {}

    /** The end of a message about an unknown name; empty unless exactly one of the candidates is nearly that name. */
    public static String suggestion(String unknown, Collection<String> candidates) {
        List<String> near =
                candidates.stream().filter(name -> isSlip(unknown, name)).toList();
        return near.size() == 1 ? "; did you mean " + near.get(0) + "?" : "";
    }

    /** The end of a message about a missing field, if one of the names that were written is nearly its name. */
    static String misspelling(String missing, Collection<String> written) {
        return written.stream()
                .limit(LONGEST)
                .filter(name -> !name.equals(missing) && isSlip(name, missing))
                .findFirst()
                .map(name -> "; is " + name + " a misspelling of it?")
                .orElse("");
    }

    /** The candidate that takes the fewest changes, however many, for where any hint is better than none. */
    public static Optional<String> nearest(String unknown, Collection<String> candidates) {
        String typed = plain(unknown.substring(0, Math.min(unknown.length(), 2 * LONGEST)));
        return candidates.stream().min(Comparator.comparingInt(name -> distance(typed, plain(name), 2)));
    }

    /**
     * Whether what was written is nearly the name. In a short word, two changes or one replaced letter make another word:
     * ports and cores, role and rule.
     */
    public static boolean isSlip(String written, String name) {
        if (written.length() > LONGEST) {
            return false;
        }
        String typed = plain(written);
        String meant = plain(name);
        int replacing = meant.length() < 5 ? 2 : 1;
        return distance(typed, meant, replacing) <= Math.min(3, Math.max(1, (meant.length() - 3) / 5));
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }

    /** How many letters are added, left out, replaced or swapped with their neighbour. */
    private static int distance(String a, String b, int replacing) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : replacing);
                cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
