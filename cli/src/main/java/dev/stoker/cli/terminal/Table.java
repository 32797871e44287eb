package dev.stoker.cli.terminal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Columns under a heading. Rows that come later, as in a watch, keep the widths so far. */
public final class Table {
    private static final int GAP = 3;

    private final int[] widths;
    private final List<List<StyledText>> unprinted = new ArrayList<>();

    public Table(String... headings) {
        widths = new int[headings.length];
        add(Arrays.stream(headings)
                .map(heading -> StyledText.of(Style.DIM, heading))
                .toList());
    }

    /** Keeps room in a column for values that have not come yet. */
    public Table reserve(int column, int width) {
        widths[column] = Math.max(widths[column], width);
        return this;
    }

    public void add(List<StyledText> cells) {
        for (int column = 0; column < widths.length; column++) {
            reserve(column, cells.get(column).width());
        }
        unprinted.add(cells);
    }

    /** The lines that were added since the last call. */
    public List<StyledText> drain() {
        List<StyledText> lines = unprinted.stream().map(this::line).toList();
        unprinted.clear();
        return lines;
    }

    private StyledText line(List<StyledText> cells) {
        int last = cells.size() - 1;
        while (last > 0 && cells.get(last).width() == 0) {
            last--;
        }
        StyledText line = StyledText.EMPTY;
        for (int column = 0; column < last; column++) {
            line = line.plus(cells.get(column).paddedTo(widths[column] + GAP));
        }
        return line.plus(cells.get(last));
    }
}
