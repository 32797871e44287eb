package dev.stoker.kinds.cron;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The five fields of a cron expression, in their order. */
enum CronField {
    MINUTE("minute", 0, 59, ""),
    HOUR("hour", 0, 23, ""),
    DAY("day of the month", 1, 31, ""),
    MONTH("month", 1, 12, "jan feb mar apr may jun jul aug sep oct nov dec"),
    WEEKDAY("day of the week", 0, 6, "sun mon tue wed thu fri sat");

    private static final Pattern NUMBER = Pattern.compile("\\+?[0-9]{1,9}");

    private final String title;
    private final int min;
    private final int max;
    private final String names;

    /**
     * The values that a field selects.
     *
     * @param any whether it is written as a star without a step, which matters for the two kinds of day
     */
    record Values(long bits, boolean any) {
        boolean has(int value) {
            return ((bits >> value) & 1) != 0;
        }
    }

    CronField(String title, int min, int max, String names) {
        this.title = title;
        this.min = min;
        this.max = max;
        this.names = names;
    }

    Values parse(String list) {
        long bits = 0;
        boolean any = false;
        for (String item : list.split(",", -1)) {
            if (!item.isEmpty()) {
                Values values = parseItem(item);
                bits |= values.bits();
                any |= values.any();
            }
        }
        if (bits == 0) {
            throw invalid("a value", list);
        }
        return new Values(bits, any);
    }

    private Values parseItem(String item) {
        String[] rangeAndStep = item.split("/", -1);
        String[] ends = rangeAndStep[0].split("-", -1);
        if (rangeAndStep.length > 2 || ends.length > 2) {
            throw invalid("a value, a range such as 1-5, or a step such as */2", item);
        }
        boolean stepped = rangeAndStep.length == 2;
        int step = stepped ? number(rangeAndStep[1]) : 1;
        if (step < 1) {
            throw invalid("a step from 1 to " + max, item);
        }
        boolean star = ends[0].equals("*") || ends[0].equals("?");
        int first = star ? min : value(ends[0]);
        int last = star || (stepped && ends.length == 1) ? max : value(ends[ends.length - 1]);
        if (first > last) {
            throw invalid(
                    "a range that ascends, or a list of two such as " + first + "-" + max + "," + min + "-" + last,
                    item);
        }
        long bits = 0;
        for (int value = first; value <= last; value += step) {
            bits |= 1L << value;
        }
        return new Values(bits, star && step == 1);
    }

    private int value(String word) {
        List<String> known = names.isEmpty() ? List.of() : List.of(names.split(" ", -1));
        int named = known.indexOf(word.toLowerCase(Locale.ROOT));
        int value = named >= 0 ? min + named : number(word);
        if (value < min || value > max) {
            throw invalid(
                    min + " to " + max
                            + (this == WEEKDAY ? " (Sunday is 0)" : "")
                            + (known.isEmpty() ? "" : " or a name such as " + known.get(1))
                            + (word.matches("(?i)[0-9]*(L|L?W|#[0-9])") ? "; L, W and # are not supported" : ""),
                    word);
        }
        return value;
    }

    /** Negative if it is none. */
    private static int number(String word) {
        return NUMBER.matcher(word).matches() ? Integer.parseInt(word) : -1;
    }

    private InvalidScheduleException invalid(String expectation, String found) {
        return new InvalidScheduleException("for the " + title + ", expected " + expectation, found);
    }
}
