package dev.stoker.cli.waiting;

import dev.stoker.cli.api.Gateway.LogQuery;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.events.ApplicationStatus;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Prints the log of each attempt that it is shown, one after another, while the caller goes on watching. */
final class AttemptLogs {
    private static final int DRAIN_SECONDS = 60;

    private final LogPrinter printer;
    private final Terminal terminal;
    private CompletableFuture<Void> printing = CompletableFuture.completedFuture(null);
    private int followed;

    AttemptLogs(LogPrinter printer, Terminal terminal) {
        this.printer = printer;
        this.terminal = terminal;
    }

    /** Asks for the log at the first sight of an attempt, since a driver may be deleted as soon as it ends. */
    void see(ApplicationStatus status) {
        if (status.attempt() != followed && status.attempt() > 0) {
            followed = status.attempt();
            printing = printing.thenRunAsync(() -> print(status), ParallelWait::inBackground);
        }
    }

    /** Lets the last lines arrive, and returns whether there were any at all. */
    boolean finish() {
        printing.completeOnTimeout(null, DRAIN_SECONDS, TimeUnit.SECONDS).join();
        return printer.hasPrinted();
    }

    private void print(ApplicationStatus status) {
        try {
            printer.print(status.key(), new LogQuery(true, null, null, status.attempt(), null), false);
        } catch (CommandException e) {
            // The exit code is the application's outcome, with or without its log.
            if (e.exit() != Exit.OUTPUT_CLOSED) {
                terminal.warn("No log of attempt " + status.attempt() + ": " + e.sentence());
            }
        }
    }
}
