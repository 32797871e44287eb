package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.Selection;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.views.QueueTable;
import dev.stoker.cli.views.ScheduleTable;
import dev.stoker.cli.views.StatusTable;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code schedule list} and {@code queue list}. */
abstract class ObjectListCommand extends ListingCommand {
    private final ObjectKind kind;
    private final StatusTable table;

    @Mixin
    private final LabelOptions which = new LabelOptions();

    ObjectListCommand(CommandContext context, ObjectKind kind, StatusTable table) {
        super(context);
        this.kind = kind;
        this.table = table;
    }

    @Override
    final Exit run(Gateway gateway) {
        Selection selection = which.selection(kind, namespace.chosen(context), List.of(), null, List.of());
        return list(gateway, selection, which.narrows(), table);
    }

    @Command(
            name = "list",
            aliases = "ls",
            description = "List schedules, with their next and last runs; without -n, in every namespace.",
            footer = {"  stoker schedule list", "  stoker schedule list -n etl -l team=ads --watch"})
    static final class Schedules extends ObjectListCommand {
        Schedules(CommandContext context) {
            super(context, ObjectKind.SCHEDULE, new ScheduleTable(context.timeFormat()));
        }
    }

    @Command(
            name = "list",
            aliases = "ls",
            description = "List queues, with their use and limits; without -n, in every namespace.",
            footer = {"  stoker queue list", "  stoker queue list -n etl --watch"})
    static final class Queues extends ObjectListCommand {
        Queues(CommandContext context) {
            super(context, ObjectKind.QUEUE, new QueueTable(context.timeFormat()));
        }
    }
}
