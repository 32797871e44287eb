package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.ResumingWatch;
import dev.stoker.cli.api.Selection;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.views.StatusTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Lists objects of one kind, and may go on to print their changes. */
abstract class ListingCommand extends RemoteCommand {
    private static final int PAGE = 500;
    private static final int SCREENFUL = 100;

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "At most N; 0 for all. Default: 100 in a table, else all.")
    private @Nullable Integer limit;

    @Option(
            names = {"-w", "--watch"},
            description = "Then print each change, until Ctrl-C.")
    private boolean watch;

    @Mixin
    private final OutputOption output = new OutputOption();

    ListingCommand(CommandContext context) {
        super(context);
    }

    /** @param filtered whether the user has narrowed the selection */
    final Exit list(Gateway gateway, Selection selection, boolean filtered, StatusTable table) {
        ObjectNode list = fetch(gateway, selection);
        String position = list.remove("position").textValue();
        if (output.forPeople()) {
            printTable(list, table, selection, filtered);
        } else if (watch) {
            list.path("items").forEach(item -> terminal.printDocument(output.format.streamed(item)));
        } else {
            terminal.printDocument(output.format.document(list));
        }
        if (watch) {
            try (ResumingWatch changes = gateway.watch(selection.fromNowOn(), position, terminal::note)) {
                while (true) {
                    print(changes.next(), table);
                }
            }
        }
        return Exit.OK;
    }

    /** All pages up to the limit, as one. Its position is the first page's, so that a watch misses nothing. */
    private ObjectNode fetch(Gateway gateway, Selection selection) {
        int wanted = limit != null ? limit : output.forPeople() ? SCREENFUL : 0;
        if (wanted < 0) {
            throw CommandException.invalid("--limit must be 0 or more.");
        }
        ObjectNode list = JsonNodeFactory.instance.objectNode();
        ArrayNode items = list.putArray("items");
        String cursor = null;
        do {
            JsonNode page = gateway.list(selection, wanted == 0 ? PAGE : Math.min(PAGE, wanted - items.size()), cursor);
            page.path("items").forEach(items::add);
            list.putIfAbsent("position", page.path("position"));
            cursor = page.path("next").textValue();
        } while (cursor != null && (wanted == 0 || items.size() < wanted));
        return list.put("next", cursor);
    }

    private void printTable(JsonNode list, StatusTable table, Selection selection, boolean filtered) {
        if (list.path("items").isEmpty() && !watch) {
            ObjectKind kind = selection.kind();
            String cure = kind == ObjectKind.APPLICATION
                    ? "Start one with: stoker submit FILE"
                    : "Create one with: stoker apply FILE";
            terminal.note(filtered ? "No " + kind.noun() + " matches." : "No " + kind.route() + " found. " + cure);
            return;
        }
        list.path("items").forEach(table::add);
        terminal.print(table.drain());
        if (list.hasNonNull("next")) {
            terminal.note("These are the " + (selection.queue() == null ? "newest " : "first ")
                    + list.path("items").size() + ". --limit 0 shows all.");
        }
    }

    private void print(ResumingWatch.Change change, StatusTable table) {
        boolean isStatus = change.kind() == ResumingWatch.Kind.STATUS;
        if (!isStatus && change.kind() != ResumingWatch.Kind.REMOVED && change.kind() != ResumingWatch.Kind.LEFT) {
            return;
        }
        String word = change.kind() == ResumingWatch.Kind.REMOVED ? "removed" : "left";
        if (!output.forPeople()) {
            ObjectNode document = change.document().deepCopy();
            terminal.printDocument(output.format.streamed(isStatus ? document : document.put(word, true)));
            return;
        }
        if (isStatus) {
            table.add(change.document());
        } else {
            table.addGone(change.key(), word);
        }
        terminal.print(table.drain());
    }
}
