package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Matches;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.waiting.Wait;
import dev.stoker.cli.waiting.WaitCondition;
import dev.stoker.cli.waiting.WaitTarget;
import dev.stoker.events.State;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "wait",
        description = "Wait for applications to end; the exit code is their outcome.",
        footer = {
            "  stoker wait etl/nightly --timeout 2h && ./publish.sh",
            "  stoker wait stream --for running",
            "  stoker wait -n etl -l day=2025-01-31"
        })
final class WaitCommand extends RemoteCommand {
    @Mixin
    private final TargetOptions which = new TargetOptions();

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
        Matches matches = which.selector(namespace, context)
                .map(selection -> Matches.find(gateway, selection, any -> true))
                .orElse(null);
        Stream<WaitTarget> targets;
        if (matches == null) {
            targets = which.names.stream().map(name -> new WaitTarget(key(name), null));
        } else if (matches.isEmpty()) {
            throw TargetOptions.notFound(matches);
        } else {
            terminal.note(matches.count());
            targets = matches.wanted().stream().map(status -> new WaitTarget(status.key(), status));
        }
        return await(
                gateway,
                new Wait(targets.toList(), new WaitCondition.Reaching(state), false, matches),
                timeout.limit,
                output);
    }
}
