package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Gateway.Action;
import dev.stoker.cli.api.GatewayRefusal;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.StateColours;
import dev.stoker.cli.waiting.WaitCondition;
import dev.stoker.cli.waiting.WaitTarget;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Stop, restart, suspend, resume and delete, which differ only in their route and in what {@code --wait} waits for. */
abstract class ActionCommand extends RemoteCommand {
    private final Action action;
    private final WaitCondition condition;

    @Parameters(paramLabel = "NAME", arity = "1..*", description = NAME_HELP)
    private List<String> names = new ArrayList<>();

    @Option(names = "--wait", description = "Wait until it is done; after restart and resume, for the outcome.")
    private boolean waits;

    @Option(names = "--force", description = "Force out a driver on a dead node, at the risk of two drivers.")
    private boolean force;

    @Option(names = "--ignore-not-found", description = "Succeed if there is no such application.")
    private boolean ignoreAbsent;

    @Mixin
    private final TimeoutOption timeout = new TimeoutOption();

    @Mixin
    private final OutputOption output = new OutputOption();

    ActionCommand(CommandContext context, Action action, WaitCondition condition) {
        super(context);
        this.action = action;
        this.condition = condition;
    }

    @Override
    final Exit run(Gateway gateway) {
        Exit exit = Exit.OK;
        List<WaitTarget> targets = new ArrayList<>();
        for (ApplicationKey key : names.stream().map(this::key).toList()) {
            try {
                WriteOutcome answer = write(id -> gateway.act(action, key, force, id), waits);
                report(key, answer);
                answer.status().ifPresent(status -> targets.add(new WaitTarget(key, status)));
            } catch (GatewayRefusal e) {
                if (e.concernsEveryRequest()) {
                    throw e;
                }
                if (!(ignoreAbsent && e.isNotFound())) {
                    terminal.error(e.sentence());
                    exit = exit.and(e.exit());
                }
            }
        }
        return waits ? exit.and(await(gateway, targets, condition, false, timeout, output)) : exit;
    }

    private void report(ApplicationKey key, WriteOutcome answer) {
        if (output.forPeople()) {
            terminal.print(StyledText.of(Style.BOLD, key.toString()).plus(" ").plus(standing(answer)));
        } else if (!waits) {
            output.print(answer.document(), names.size() == 1, terminal);
        }
    }

    private StyledText standing(WriteOutcome answer) {
        ApplicationStatus status = answer.status().orElse(null);
        if (answer.isPending()) {
            return StyledText.of("has the request stored; it is not decided yet");
        }
        if (status == null || status.deleting()) {
            return StyledText.of(status == null ? "deleted" : "is deleted as soon as its driver is gone");
        }
        return StyledText.of(answer.result().equals("UNCHANGED") ? "is already " : "is ")
                .plus(StateColours.text(status.state()));
    }

    @Command(
            name = "stop",
            description = "Stop applications. Their status and history stay.",
            footer = "  stoker stop etl/nightly --wait")
    static final class Stop extends ActionCommand {
        Stop(CommandContext context) {
            super(context, Action.STOP, new WaitCondition.AtRest());
        }
    }

    @Command(
            name = "restart",
            description = "Run applications again, stopping their drivers first.",
            footer = "  stoker restart etl/nightly --wait")
    static final class Restart extends ActionCommand {
        Restart(CommandContext context) {
            super(context, Action.RESTART, WaitCondition.END);
        }
    }

    @Command(
            name = "suspend",
            description = "Stop applications' drivers until they are resumed.",
            footer = "  stoker suspend etl/stream")
    static final class Suspend extends ActionCommand {
        Suspend(CommandContext context) {
            super(context, Action.SUSPEND, new WaitCondition.AtRest());
        }
    }

    @Command(name = "resume", description = "Start suspended applications.", footer = "  stoker resume etl/stream")
    static final class Resume extends ActionCommand {
        Resume(CommandContext context) {
            super(context, Action.RESUME, WaitCondition.END);
        }
    }

    @Command(
            name = "delete",
            description = "Stop applications and remove all that belongs to them.",
            footer = "  stoker delete nightly hourly -n etl --wait")
    static final class Delete extends ActionCommand {
        Delete(CommandContext context) {
            super(context, Action.DELETE, WaitCondition.GONE);
        }
    }
}
