package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Gateway.Action;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.waiting.ObjectWait;
import dev.stoker.cli.waiting.TimeLimit;
import dev.stoker.events.ObjectStatus;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code schedule delete} and {@code queue delete}. */
abstract class ObjectDeleteCommand extends ObjectActionCommand {
    @Option(names = "--wait", description = "Wait until it is gone.")
    private boolean waits;

    @Mixin
    private final TimeoutOption timeout = new TimeoutOption();

    ObjectDeleteCommand(CommandContext context, ObjectKind kind) {
        super(context, kind, Action.DELETE);
    }

    @Override
    final Exit run(Gateway gateway) {
        timeout.warnUnless(waits, terminal);
        List<ObjectStatus> deleting = new ArrayList<>();
        Exit exit = actOnAll(gateway, waits, answer -> answer.object().ifPresent(deleting::add));
        if (!waits) {
            return exit;
        }
        ObjectWait wait = new ObjectWait(gateway, terminal, context.sleep());
        return TimeLimit.await(
                () -> {
                    deleting.forEach(object -> wait.untilGone(kind, object));
                    return exit;
                },
                timeout.limit,
                "The deletion goes on.",
                terminal);
    }

    @Command(
            name = "delete",
            description = "Remove schedules, and stop and remove their runs.",
            footer = "  stoker schedule delete etl/nightly --wait")
    static final class OfSchedule extends ObjectDeleteCommand {
        OfSchedule(CommandContext context) {
            super(context, ObjectKind.SCHEDULE);
        }
    }

    @Command(
            name = "delete",
            description = "Remove queues. Their applications move to the queue default, or start if there is none.",
            footer = "  stoker queue delete etl/reports")
    static final class OfQueue extends ObjectDeleteCommand {
        OfQueue(CommandContext context) {
            super(context, ObjectKind.QUEUE);
        }
    }
}
