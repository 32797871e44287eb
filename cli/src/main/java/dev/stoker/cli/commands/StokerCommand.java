package dev.stoker.cli.commands;

import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Terminal;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What every command has: its surroundings, help, and an exit code. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        optionListHeading = "%nOptions:%n",
        parameterListHeading = "%n",
        footerHeading = "%nExamples:%n")
abstract class StokerCommand implements Callable<Integer> {
    final Surroundings surroundings;
    final Terminal terminal;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            hidden = true)
    boolean help;

    StokerCommand(Surroundings surroundings) {
        this.surroundings = surroundings;
        this.terminal = surroundings.terminal();
    }

    abstract Exit run();

    @Override
    public final Integer call() {
        return run().code();
    }
}
