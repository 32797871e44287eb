package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.views.EventTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "events",
        description = "Show an application's history, and who asked for what.",
        footer = "  stoker events etl/nightly")
final class EventsCommand extends RemoteCommand {
    @Parameters(paramLabel = "NAME", description = NAME_HELP)
    private String name = "";

    @Mixin
    private final OutputOption output = new OutputOption();

    EventsCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        JsonNode events = ofExisting(gateway, key(name), gateway::events);
        if (output.forPeople()) {
            terminal.print(EventTable.lines(GatewayJson.events(events), context.timeFormat()));
        } else {
            terminal.printDocument(output.format.document(events));
        }
        return Exit.OK;
    }
}
