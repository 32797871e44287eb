package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ResumingWatch;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.views.ProgressLines;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "transitions",
        description = "Print each change of state once, until Ctrl-C; without -n, in every namespace.",
        footer = {"  stoker transitions -l team=ads", "  stoker transitions --state failed -o json --after \"$LAST_ID\""
        })
final class TransitionsCommand extends RemoteCommand {
    @Mixin
    private final FilterOptions which = new FilterOptions();

    @Option(names = "--after", paramLabel = "ID", description = "Go on after this id from -o json. Default: from now.")
    private @Nullable String after;

    @Mixin
    private final OutputOption output = new OutputOption();

    TransitionsCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        if (after != null && !after.matches("[\\w.-]{1,4000}")) {
            throw CommandException.invalid("--after takes the \"id\" of a transition, as -o json prints it.");
        }
        try (ResumingWatch stream =
                gateway.transitions(which.selection(namespace.chosen(context)), after, terminal::note)) {
            terminal.note("Waiting for changes of state.");
            while (true) {
                ResumingWatch.Change change = stream.next();
                if (change.kind() == ResumingWatch.Kind.TRANSITION) {
                    print(change.document().deepCopy(), stream.position());
                }
            }
        }
    }

    private void print(ObjectNode transition, @Nullable String id) {
        if (output.forPeople()) {
            terminal.print(ProgressLines.of(GatewayJson.transition(transition), context.timeFormat()));
        } else {
            output.print(transition.put("id", id), false, terminal);
        }
    }
}
