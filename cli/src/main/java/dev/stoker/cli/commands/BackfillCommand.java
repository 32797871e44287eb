package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Gateway.Action;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.GatewayRefusal;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.waiting.ObjectWait;
import dev.stoker.cli.waiting.TimeLimit;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ScheduleStatus.Backfill;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "backfill",
        description = "Run the ticks of a past span of time, oldest first. It goes on without this command.",
        footer = {
            "  stoker schedule backfill etl/nightly --from 2025-01-01 --to 2025-01-31 --parallel 3",
            "  stoker schedule backfill etl/nightly --wait       follow the current one",
            "  stoker schedule backfill etl/nightly --cancel"
        })
final class BackfillCommand extends RemoteCommand {
    @Parameters(paramLabel = "NAME", description = OBJECT_HELP)
    private String name = "";

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "A date or local time in the schedule's zone, or an RFC 3339 time.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "The same. Both ends count, and the future does not.")
    private @Nullable String to;

    @Option(names = "--parallel", paramLabel = "N", description = "At most N runs at a time, up to 100. Default: 1.")
    private @Nullable Integer parallel;

    @Option(names = "--again", description = "Also run the ticks that have had a run.")
    private boolean again;

    @Option(names = "--cancel", description = "Start no more runs of the current backfill.")
    private boolean cancel;

    @Option(names = "--wait", description = "Show the progress until its end; exit with 1 if a run failed.")
    private boolean waits;

    @Mixin
    private final TimeoutOption timeout = new TimeoutOption();

    @Mixin
    private final OutputOption output = new OutputOption();

    BackfillCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        ApplicationKey key = key(name);
        Map<String, String> parameters = parameters();
        timeout.warnUnless(waits, terminal);
        if (parameters.isEmpty() && !cancel) {
            return follow(gateway, key, GatewayJson.object(gateway.status(ObjectKind.SCHEDULE, key)));
        }
        WriteOutcome answer = request(gateway, key, parameters);
        StyledText title = StyledText.of(Style.BOLD, ObjectKind.SCHEDULE.title(key));
        if (answer.isPending()) {
            output.report(answer.document(), title.plus(" " + UNDECIDED), false, terminal);
            return Exit.OK;
        }
        ObjectStatus object = answer.object()
                .orElseThrow(
                        () -> new CommandException(Exit.STOPPED, "The schedule " + key + " has been removed since."));
        output.report(answer.document(), title.plus(": " + answer.message()), waits, terminal);
        Backfill backfill = GatewayJson.schedule(object.status()).backfill();
        if (backfill == null) {
            return Exit.OK;
        }
        if (!cancel && backfill.finishedAt() == null) {
            terminal.note(goesOn(key));
        }
        return waits ? follow(gateway, key, object) : Exit.OK;
    }

    /** Empty where the command is about the current backfill. */
    private Map<String, String> parameters() {
        Map<String, String> parameters = new LinkedHashMap<>();
        Optional.ofNullable(from).ifPresent(time -> parameters.put("from", time));
        Optional.ofNullable(to).ifPresent(time -> parameters.put("to", time));
        Optional.ofNullable(parallel).ifPresent(count -> parameters.put("parallel", count.toString()));
        if (again) {
            parameters.put("again", "true");
        }
        if (cancel && !parameters.isEmpty()) {
            throw CommandException.invalid(
                    "--cancel ends the current backfill, and takes no --from, --to, --parallel or --again.");
        }
        boolean aboutCurrent = parameters.isEmpty() && (cancel || waits);
        if (!aboutCurrent && (from == null || to == null)) {
            throw CommandException.invalid("Give both --from and --to, such as --from 2025-01-01 --to 2025-01-31.");
        }
        return parameters;
    }

    private WriteOutcome request(Gateway gateway, ApplicationKey key, Map<String, String> parameters) {
        Action action = cancel ? Action.CANCEL_BACKFILL : Action.BACKFILL;
        try {
            return write(id -> gateway.act(ObjectKind.SCHEDULE, action, key, parameters, id), waits);
        } catch (GatewayRefusal e) {
            // Each parameter has the name of its option.
            throw e.faults().stream()
                    .filter(fault -> parameters.containsKey(fault.field()))
                    .findFirst()
                    .map(fault -> CommandException.invalid("--" + fault.describe()))
                    .orElse(e);
        }
    }

    private Exit follow(Gateway gateway, ApplicationKey key, ObjectStatus known) {
        Backfill awaited = backfillOf(known);
        ObjectStatus last = TimeLimit.await(
                () -> new ObjectWait(gateway, terminal, context.sleep())
                        .untilBackfilled(known, awaited, context.timeFormat()),
                timeout.limit,
                goesOn(key),
                terminal);
        if (!output.forPeople()) {
            output.print(RecordJson.mapper().valueToTree(last), true, terminal);
        }
        Backfill ended = backfillOf(last);
        if (cancel) {
            return Exit.OK;
        }
        if (ended.failed() > 0) {
            terminal.error(ended.failed() + " of the backfill's runs failed or were stopped. See them with: stoker list"
                    + " --removed --state failed,stopped --schedule " + key);
            return Exit.FAILED;
        }
        return ended.cancelled() ? Exit.STOPPED : Exit.OK;
    }

    private static Backfill backfillOf(ObjectStatus object) {
        Backfill backfill = GatewayJson.schedule(object.status()).backfill();
        if (backfill == null) {
            throw new CommandException(
                    Exit.REFUSED,
                    "The schedule " + object.key().namespacedName()
                            + " has had no backfill. Start one with --from and --to.");
        }
        return backfill;
    }

    private static String goesOn(ApplicationKey key) {
        return "The backfill goes on without this command. To follow or end it: stoker schedule backfill " + key
                + " --wait, or --cancel.";
    }
}
