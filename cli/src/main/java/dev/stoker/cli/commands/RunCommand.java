package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Gateway.Action;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.waiting.ObjectWait;
import dev.stoker.cli.waiting.TimeLimit;
import dev.stoker.cli.waiting.Wait;
import dev.stoker.cli.waiting.WaitCondition;
import dev.stoker.cli.waiting.WaitTarget;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Start a run now, apart from the schedule's ticks.",
        footer = {"  stoker schedule run etl/nightly", "  stoker schedule run nightly --follow"})
final class RunCommand extends RemoteCommand {
    @Parameters(paramLabel = "NAME", description = OBJECT_HELP)
    private String name = "";

    @Option(names = "--wait", description = "Wait for the run's end; the exit code is its outcome.")
    private boolean waits;

    @Option(names = "--follow", description = "Wait, and print the driver's log meanwhile.")
    private boolean follow;

    @Mixin
    private final TimeoutOption timeout = new TimeoutOption();

    @Mixin
    private final OutputOption output = new OutputOption();

    RunCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        ApplicationKey key = key(name);
        boolean waiting = waits || follow;
        output.refuseWithLog(follow);
        timeout.warnUnless(waiting, terminal);
        WriteOutcome answer = write(id -> gateway.act(ObjectKind.SCHEDULE, Action.RUN, key, Map.of(), id), waiting);
        if (answer.isPending()) {
            output.report(
                    answer.document(),
                    StyledText.of(Style.BOLD, ObjectKind.SCHEDULE.title(key)).plus(" " + UNDECIDED),
                    false,
                    terminal);
            return Exit.OK;
        }
        ObjectStatus schedule = answer.object().orElseThrow(() -> unknownRun(key));
        // The answer to a repeated request shows the schedule as it is now, perhaps with later ticks.
        ApplicationKey run = GatewayJson.schedule(schedule.status()).runs().stream()
                .filter(started -> started.cause() == ScheduleStatus.Cause.MANUAL)
                .map(started -> new ApplicationKey(key.namespace(), started.name()))
                .findFirst()
                .orElseThrow(() -> unknownRun(key));
        StyledText line = StyledText.of(Style.BOLD, run.toString()).plus(" started");
        if (follow) {
            terminal.note(line);
        } else {
            output.report(answer.document(), line, waiting, terminal);
        }
        return waiting
                ? TimeLimit.await(
                        () -> outcome(gateway, schedule, run),
                        timeout.limit,
                        "The run goes on. To end that: stoker stop " + run,
                        terminal)
                : Exit.OK;
    }

    private Exit outcome(Gateway gateway, ObjectStatus schedule, ApplicationKey run) {
        WaitTarget target = new ObjectWait(gateway, terminal, context.sleep()).untilCreated(schedule, run.name());
        return await(gateway, new Wait(List.of(target), WaitCondition.END, follow, null), null, output);
    }

    private static CommandException unknownRun(ApplicationKey schedule) {
        return new CommandException(
                Exit.STOPPED,
                "The request was taken, but the schedule no longer shows its run. Look with stoker list --removed --schedule "
                        + schedule + ".");
    }
}
