package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.waiting.WaitCondition;
import dev.stoker.cli.waiting.WaitTarget;
import dev.stoker.events.State;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "wait",
        description = "Wait for applications to end; the exit code is their outcome.",
        footer = {"  stoker wait etl/nightly --timeout 2h && ./publish.sh", "  stoker wait stream --for running"})
final class WaitCommand extends RemoteCommand {
    @Parameters(paramLabel = "NAME", arity = "1..*", description = NAME_HELP)
    private List<String> names = new ArrayList<>();

    @Option(names = "--for", paramLabel = "STATE", description = "Wait for this state. Default: succeeded.")
    private State state = State.SUCCEEDED;

    @Mixin
    private final TimeoutOption timeout = new TimeoutOption();

    @Mixin
    private final OutputOption output = new OutputOption();

    WaitCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        List<WaitTarget> targets =
                names.stream().map(name -> new WaitTarget(key(name), null)).toList();
        return await(gateway, targets, new WaitCondition.Reaching(state), false, timeout, output);
    }
}
