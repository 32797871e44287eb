package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Gateway.LogQuery;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.waiting.LogPrinter;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "logs",
        description = "Print the driver's log, or an executor's.",
        footer = {"  stoker logs -f etl/nightly", "  stoker logs nightly --executor 3 --tail 200"})
final class LogsCommand extends RemoteCommand {
    @Parameters(paramLabel = "NAME", description = NAME_HELP)
    private String name = "";

    @Option(
            names = {"-f", "--follow"},
            description = "Wait for the driver, and print until it ends.")
    private boolean follow;

    @Option(names = "--tail", paramLabel = "N", description = "Only the last N lines.")
    private @Nullable Integer tail;

    @Option(names = "--executor", paramLabel = "ID", description = "This executor's log.")
    private @Nullable String executor;

    @Option(names = "--attempt", paramLabel = "N", description = "This attempt's log, also after its pod is gone.")
    private @Nullable Integer attempt;

    @Option(names = "--uid", paramLabel = "UID", description = UID_HELP)
    private @Nullable String uid;

    @Option(names = "--raw", description = "Pass colours and other control characters on.")
    private boolean raw;

    LogsCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        ApplicationKey key = key(name);
        LogPrinter printer = new LogPrinter(gateway, terminal, context.sleep());
        terminal.onInterrupt(follow ? "Stopped following; " + key + " is left running." : null);
        try {
            printer.print(key, new LogQuery(follow, tail, executor, attempt, uid), raw);
        } finally {
            terminal.onInterrupt(null);
        }
        if (!raw && tail == null && !printer.hasPrinted()) {
            terminal.note("There is no log: " + whyNone(gateway, key));
        }
        return Exit.OK;
    }

    private String whyNone(Gateway gateway, ApplicationKey key) {
        try {
            ApplicationStatus status = GatewayJson.status(gateway.run(key, uid));
            if (status.attempt() == 0) {
                return "the application has had no driver. " + status.message();
            }
        } catch (CommandException e) {
            // The right to read a log is not the right to see the status.
        }
        return "the pod has written nothing yet, or none was kept. See stoker status " + key;
    }
}
