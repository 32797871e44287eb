package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.views.UsageTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "usage",
        description = "Sum the core-hours and memory-hours that applications requested.",
        footer = {"  stoker usage --since 7d", "  stoker usage --by label:team --since 2027-01-01 --until 2027-01-15"})
final class UsageCommand extends RemoteCommand {
    private static final int MAX_GROUPS = 1000;

    @Option(names = "--by", paramLabel = "GROUP", description = "namespace (the default), name or label:KEY.")
    private String by = "namespace";

    @Mixin
    private final SelectionOptions which = new SelectionOptions();

    @Mixin
    private final OutputOption output = new OutputOption();

    UsageCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        JsonNode report = gateway.usage(which.selection(namespace.chosen(context)), by, MAX_GROUPS);
        if (output.forPeople()) {
            UsageTable table = new UsageTable(GatewayJson.usage(report));
            terminal.print(table.lines(by));
            table.caveats(context.timeFormat()).forEach(terminal::note);
        } else {
            terminal.printDocument(output.format.document(report));
        }
        return Exit.OK;
    }
}
