package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ApplicationKey;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Fetches one document about one object, and prints it as it is or as a page. */
abstract class ShowCommand extends RemoteCommand {
    @Parameters(paramLabel = "NAME", description = OBJECT_HELP)
    private String name = "";

    @Mixin
    private final OutputOption output = new OutputOption();

    ShowCommand(CommandContext context) {
        super(context);
    }

    abstract JsonNode fetch(Gateway gateway, ApplicationKey key);

    abstract List<StyledText> page(Gateway gateway, ApplicationKey key, JsonNode document);

    @Override
    final Exit run(Gateway gateway) {
        ApplicationKey key = key(name);
        JsonNode document = fetch(gateway, key);
        if (output.forPeople()) {
            terminal.print(page(gateway, key, document));
        } else {
            output.print(document, true, terminal);
        }
        return Exit.OK;
    }
}
