package dev.stoker.cli;

import dev.stoker.cli.commands.CommandContext;
import dev.stoker.cli.commands.CommandTree;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.cli.views.TimeFormat;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import picocli.CommandLine.Help;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code stoker} command. Whatever goes wrong ends as a sentence and an exit code, never as a stack trace. */
public final class Stoker {
    private final CommandContext context;
    private final Terminal terminal;

    Stoker(CommandContext context) {
        this.context = context;
        this.terminal = context.terminal();
    }

    public static void main(String[] arguments) {
        Terminal terminal = new Terminal(
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                Help.Ansi.AUTO.enabled() && !"dumb".equals(System.getenv("TERM")));
        Runtime.getRuntime().addShutdownHook(new Thread(terminal::sayFarewell));
        CommandContext context = new CommandContext(
                System.in,
                isInteractive(),
                terminal,
                System.getenv(),
                new TimeFormat(Clock.system(ZoneId.systemDefault())),
                Stoker::sleep,
                () -> UUID.randomUUID().toString());
        System.exit(new Stoker(context).run(List.of(arguments)));
    }

    int run(List<String> given) {
        List<String> arguments = Arguments.commandFirst(given);
        return CommandTree.only(arguments.get(0), context)
                .setParameterExceptionHandler((mistake, ignored) -> misused(mistake))
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure))
                .execute(arguments.toArray(String[]::new));
    }

    private int misused(ParameterException mistake) {
        String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
        if (mistake instanceof UnmatchedArgumentException unknown
                && !unknown.getUnmatched().isEmpty()) {
            String word = unknown.getUnmatched().get(0);
            List<String> near = unknown.getSuggestions();
            terminal.error(command + " does not know \"" + word.split("=", 2)[0] + "\"."
                    + (near.isEmpty() ? "" : " Did you mean " + near.get(0) + "?"));
        } else {
            terminal.error(String.valueOf(mistake.getMessage()));
        }
        terminal.note("See " + command + " --help.");
        return Exit.INVALID.code();
    }

    private int failed(Exception failure) {
        if (failure instanceof CommandException known) {
            if (known.exit() != Exit.OUTPUT_CLOSED) {
                terminal.error(known.sentence());
            }
            return known.exit().code();
        }
        terminal.error("stoker has a fault of its own (" + failure + "). STOKER_DEBUG=1 shows where.");
        if (context.environment().containsKey("STOKER_DEBUG")) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            trace.toString().lines().forEach(terminal::note);
        }
        return Exit.INTERNAL.code();
    }

    /** Java 22 to 24 have a console even without a terminal; there the user writes - for standard input. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isInteractive() {
        return System.console() != null;
    }

    private static void sleep(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CommandException(Exit.UNAVAILABLE, "Interrupted while waiting for the server.");
        }
    }
}
