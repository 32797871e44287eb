package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Selection;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.views.ApplicationTable;
import dev.stoker.events.ApplicationKey;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "list",
        aliases = "ls",
        description = "List applications, newest first; without -n, in every namespace.",
        footer = {
            "  stoker list --since 12h --state failed",
            "  stoker list --reason OutOfMemory -l team=ads",
            "  stoker list --queue etl/default",
            "  stoker list -n etl --watch"
        })
final class ListCommand extends ListingCommand {
    @Mixin
    private final SelectionOptions which = new SelectionOptions();

    @Option(
            names = "--queue",
            paramLabel = "NAME",
            description = "Only those in this queue, the waiting first and in order.")
    private @Nullable String queue;

    @Option(names = "--schedule", paramLabel = "NAME", description = "Only the runs of this schedule.")
    private @Nullable String schedule;

    ListCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        List<ApplicationKey> named = Stream.concat(Stream.ofNullable(queue), Stream.ofNullable(schedule))
                .map(this::key)
                .toList();
        if ((which.everywhere && !named.isEmpty())
                || named.stream().map(ApplicationKey::namespace).distinct().count() > 1) {
            throw CommandException.invalid(
                    "--queue and --schedule look into one namespace. Name it with -n, and leave -A out.");
        }
        Selection selection = which.selection(namespace.chosen(context));
        selection = queue == null ? selection : selection.inQueue(key(queue), null);
        selection = schedule == null ? selection : selection.runsOf(key(schedule));
        return list(
                gateway, selection, which.narrows() || !named.isEmpty(), new ApplicationTable(context.timeFormat()));
    }
}
