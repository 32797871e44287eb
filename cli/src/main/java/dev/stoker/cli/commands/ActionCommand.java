package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Gateway.Action;
import dev.stoker.cli.api.Matches;
import dev.stoker.cli.api.Selection;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.StateColours;
import dev.stoker.cli.waiting.Wait;
import dev.stoker.cli.waiting.WaitCondition;
import dev.stoker.cli.waiting.WaitTarget;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Stop, restart, suspend, resume and delete, which differ only in their route and in what {@code --wait} waits for. */
abstract class ActionCommand extends RemoteCommand {
    private final Action action;
    private final WaitCondition condition;
    private final List<WaitTarget> targets = new ArrayList<>();
    private int taken;
    private int pending;

    @Mixin
    private final TargetOptions which = new TargetOptions();

    @Mixin
    private final Confirmation confirmation = new Confirmation();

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
        Selection selection = which.selector(namespace, context).orElse(null);
        timeout.warnUnless(waits, terminal);
        if (selection == null) {
            Exit exit = Exit.OK;
            for (ApplicationKey key : which.names.stream().map(this::key).toList()) {
                exit = exit.and(act(gateway, key));
            }
            return andWait(exit, gateway, null);
        }
        Matches matches = Matches.find(gateway, selection, this::appliesTo);
        if (matches.isEmpty() && !ignoreAbsent) {
            throw TargetOptions.notFound(matches);
        }
        terminal.note(matches.count()
                + (matches.others() == 0
                        ? ""
                        : " Leaving out " + matches.others() + " that " + action.verb() + " does not apply to."));
        if (matches.wanted().isEmpty()) {
            return Exit.OK;
        }
        confirmation.require(action.verb(), matches.wanted(), context);
        return andWait(actOnAll(gateway, matches), gateway, matches);
    }

    /** A selector leaves out those for which the request would change nothing, or be refused for their state. */
    private boolean appliesTo(ApplicationStatus status) {
        boolean ended = status.state().isFinal();
        boolean suspended = status.state() == State.SUSPENDED;
        return switch (action) {
            case STOP -> !ended;
            case RESTART -> !status.deleting();
            case SUSPEND -> !ended && !suspended && !status.deleting();
            case RESUME -> suspended || (status.state() == State.STOPPING && status.reason() == Reason.SUSPENDED);
            case DELETE -> true;
            case RUN, BACKFILL, CANCEL_BACKFILL -> false;
        };
    }

    private Exit actOnAll(Gateway gateway, Matches matches) {
        Exit exit = Exit.OK;
        try {
            for (ApplicationStatus confirmed : matches.wanted()) {
                if (isAsConfirmed(gateway, matches.selection(), confirmed)) {
                    exit = exit.and(act(gateway, confirmed.key()));
                } else {
                    terminal.warn(confirmed.key()
                            + " is left alone: it has changed, or was removed or replaced, since it was listed.");
                }
            }
        } finally {
            terminal.note("The request to " + action.verb() + " was taken for " + taken + " of "
                    + matches.wanted().size()
                    + (pending == 0 ? "." : ". Of those, " + pending + " are not decided yet."));
        }
        return exit;
    }

    /** A question may stand for hours, and a request names no uid. So each is looked up again just before its turn. */
    private boolean isAsConfirmed(Gateway gateway, Selection selection, ApplicationStatus confirmed) {
        return Matches.find(gateway, selection.only(confirmed.key()), this::appliesTo).wanted().stream()
                .anyMatch(now -> now.uid().equals(confirmed.uid()));
    }

    private Exit act(Gateway gateway, ApplicationKey key) {
        return oneOfSeveral(() -> request(gateway, key), ignoreAbsent, which.names.isEmpty() ? key : null);
    }

    private void request(Gateway gateway, ApplicationKey key) {
        WriteOutcome answer = write(id -> gateway.act(action, key, force, id), waits);
        taken++;
        pending += answer.isPending() ? 1 : 0;
        report(key, answer);
        answer.status().ifPresent(status -> targets.add(new WaitTarget(key, status)));
    }

    private Exit andWait(Exit exit, Gateway gateway, @Nullable Matches matches) {
        return waits
                ? exit.and(await(gateway, new Wait(targets, condition, false, matches), timeout.limit, output))
                : exit;
    }

    private void report(ApplicationKey key, WriteOutcome answer) {
        if (output.forPeople()) {
            terminal.print(StyledText.of(Style.BOLD, key.toString()).plus(" ").plus(standing(answer)));
        } else if (!waits) {
            output.print(answer.document(), which.names.size() == 1, terminal);
        }
    }

    private StyledText standing(WriteOutcome answer) {
        ApplicationStatus status = answer.status().orElse(null);
        if (answer.isPending()) {
            return StyledText.of(UNDECIDED);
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
            footer = {"  stoker stop etl/nightly --wait", "  stoker stop -n etl -l team=ads"})
    static final class Stop extends ActionCommand {
        Stop(CommandContext context) {
            super(context, Action.STOP, new WaitCondition.AtRest());
        }
    }

    @Command(
            name = "restart",
            description = "Run applications again, stopping their drivers first.",
            footer = {"  stoker restart etl/nightly --wait", "  stoker restart -A -l team=ads --state failed --yes"})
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
            footer = {"  stoker delete nightly hourly -n etl --wait", "  stoker delete -n etl -l run=test --yes"})
    static final class Delete extends ActionCommand {
        Delete(CommandContext context) {
            super(context, Action.DELETE, WaitCondition.GONE);
        }
    }
}
