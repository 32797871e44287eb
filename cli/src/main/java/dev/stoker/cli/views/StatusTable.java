package dev.stoker.cli.views;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.ApplicationKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The table of a list, which a watch goes on adding to. Its first columns are the namespace and the name. */
public abstract class StatusTable {
    private static final int MESSAGE_LENGTH = 160;

    final Table table;
    private final int columns;

    StatusTable(String... headings) {
        this.table = new Table(Stream.concat(Stream.of("NAMESPACE", "NAME"), Stream.of(headings))
                .toArray(String[]::new));
        this.columns = headings.length;
    }

    /** Adds a status document. */
    public abstract void add(JsonNode document);

    public final void addGone(ApplicationKey key, String how) {
        List<StyledText> cells = new ArrayList<>(Collections.nCopies(columns, StyledText.EMPTY));
        cells.set(0, StyledText.of(Style.DIM, how));
        row(key.namespace(), key.name(), cells);
    }

    /** The lines that were added since the last call. */
    public final List<StyledText> drain() {
        return table.drain();
    }

    final void row(String namespace, String name, List<StyledText> cells) {
        table.add(Stream.concat(Stream.of(StyledText.of(namespace), StyledText.of(Style.BOLD, name)), cells.stream())
                .toList());
    }

    static String shortened(String message) {
        return message.codePointCount(0, message.length()) <= MESSAGE_LENGTH
                ? message
                : message.substring(0, message.offsetByCodePoints(0, MESSAGE_LENGTH - 3)) + "...";
    }
}
