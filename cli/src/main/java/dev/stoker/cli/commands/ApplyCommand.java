package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.failure.Exit;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "apply",
        description = "Create or change applications, schedules and queues; a changed application starts afresh.",
        footer = {"  stoker apply jobs/", "  helm template ./chart | stoker apply -"})
final class ApplyCommand extends SendingCommand {
    @Parameters(paramLabel = "FILE", description = FileOptions.HELP)
    private List<String> names = new ArrayList<>();

    ApplyCommand(CommandContext context) {
        super(context, true);
    }

    @Override
    Exit run(Gateway gateway) {
        return send(gateway, files.read(names, context), false);
    }
}
