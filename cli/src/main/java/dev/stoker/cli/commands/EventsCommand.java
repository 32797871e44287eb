package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.EventTable;
import dev.stoker.events.ApplicationKey;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
        name = "events",
        description = "Show an application's history, and who asked for what.",
        footer = "  stoker events etl/nightly")
final class EventsCommand extends ShowCommand {
    EventsCommand(CommandContext context) {
        super(context);
    }

    @Override
    JsonNode fetch(Gateway gateway, ApplicationKey key) {
        return ofExisting(gateway, key, existing -> gateway.events(ObjectKind.APPLICATION, existing));
    }

    @Override
    List<StyledText> page(Gateway gateway, ApplicationKey key, JsonNode document) {
        return EventTable.lines(GatewayJson.events(document), context.timeFormat());
    }
}
