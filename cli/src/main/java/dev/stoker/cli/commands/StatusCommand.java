package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Documents;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.views.Description;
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

    StatusCommand(Surroundings surroundings) {
        super(surroundings);
    }

    @Override
    Exit run(Gateway gateway) {
        ApplicationKey key = key(name);
        JsonNode status = gateway.status(key);
        if (output.forPeople()) {
            terminal.print(Description.of(
                    Documents.status(status), Documents.events(gateway.events(key)), surroundings.times()));
        } else {
            terminal.printDocument(output.format.document(status));
        }
        return Exit.OK;
    }
}
