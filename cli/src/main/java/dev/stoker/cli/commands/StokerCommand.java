package dev.stoker.cli.commands;

import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Terminal;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What every command has: its context, help, and an exit code. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        optionListHeading = "%nOptions:%n",
        parameterListHeading = "%n",
        footerHeading = "%nExamples:%n")
abstract class StokerCommand implements Callable<Integer> {
    final CommandContext context;
    final Terminal terminal;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            hidden = true)
    boolean help;

    StokerCommand(CommandContext context) {
        this.context = context;
        this.terminal = context.terminal();
    }

    abstract Exit run();

    @Override
    public final Integer call() {
        return run().code();
    }
}
