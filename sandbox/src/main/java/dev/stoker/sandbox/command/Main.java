package dev.stoker.sandbox.command;

import dev.stoker.sandbox.SandboxException;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The commands that {@code bin/stoker} does not pass to the CLI. */
@Command(
        name = "stoker",
        subcommands = {UpCommand.class, DemoCommand.class})
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new Main())
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((fault, command, parsed) -> {
                    if (!(fault instanceof SandboxException || fault instanceof UncheckedIOException)) {
                        throw fault;
                    }
                    command.getErr().println(fault.getMessage());
                    return 1;
                })
                .execute(args));
    }
}
