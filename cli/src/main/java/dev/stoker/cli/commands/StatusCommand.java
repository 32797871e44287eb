package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.views.StatusPage;
import dev.stoker.events.ApplicationKey;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "status",
        aliases = {"describe", "get"},
        description = "Show an application's state and why, its attempts and its events.",
        footer = {"  stoker status etl/nightly", "  stoker status nightly -n etl -o json | jq -r .state"})
final class StatusCommand extends RemoteCommand {
    @Parameters(paramLabel = "NAME", description = NAME_HELP)
    private String name = "";

    @Mixin
    private final OutputOption output = new OutputOption();

    StatusCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        ApplicationKey key = key(name);
        JsonNode status = gateway.status(key);
        if (output.forPeople()) {
            terminal.print(StatusPage.of(
                    GatewayJson.status(status), GatewayJson.events(gateway.events(key)), context.timeFormat()));
        } else {
            terminal.printDocument(output.format.document(status));
        }
        return Exit.OK;
    }
}
