package dev.stoker.cli.commands;

import dev.stoker.cli.failure.Exit;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "completion",
        description = "Print the completion script for bash and zsh.",
        footer = "  source <(stoker completion)")
final class CompletionCommand extends StokerCommand {
    @Parameters(arity = "0..1", paramLabel = "SHELL", description = "bash or zsh; one script serves both.")
    Shell shell = Shell.BASH;

    CompletionCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run() {
        terminal.printDocument(AutoComplete.bash("stoker", CommandTree.all(context)));
        return Exit.OK;
    }

    enum Shell {
        BASH,
        ZSH
    }
}
