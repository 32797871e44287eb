package dev.stoker.cli.commands;

import dev.stoker.cli.failure.Exit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A word that has commands of its own. Alone, it lists them. */
@Command(commandListHeading = "%nCommands:%n", synopsisSubcommandLabel = "COMMAND")
abstract class CommandGroup extends StokerCommand {
    @Spec
    private @Nullable CommandSpec spec;

    CommandGroup(CommandContext context) {
        super(context);
    }

    abstract List<StokerCommand> commands();

    @Override
    final Exit run() {
        CommandLine group = Objects.requireNonNull(spec).commandLine();
        group.usage(group.getOut());
        return Exit.OK;
    }

    @Command(
            name = "schedule",
            aliases = "schedules",
            description = "List, show, run, backfill, suspend, resume and delete schedules.",
            footer = {
                "  stoker apply examples/schedule.yaml      create or change one",
                "  stoker schedule status etl/nightly       when does it run, and how did it go?",
                "  stoker schedule backfill --help"
            })
    static final class Schedules extends CommandGroup {
        Schedules(CommandContext context) {
            super(context);
        }

        @Override
        List<StokerCommand> commands() {
            return List.of(
                    new ObjectListCommand.Schedules(context),
                    new ScheduleStatusCommand(context),
                    new ObjectEventsCommand.OfSchedule(context),
                    new RunCommand(context),
                    new BackfillCommand(context),
                    new ObjectActionCommand.SuspendSchedule(context),
                    new ObjectActionCommand.ResumeSchedule(context),
                    new ObjectDeleteCommand.OfSchedule(context));
        }
    }

    @Command(
            name = "queue",
            aliases = "queues",
            description = "List, show and delete queues.",
            footer = {
                "  stoker apply examples/queue.yaml         create or change one",
                "  stoker queue status etl/default          who runs, and who waits?"
            })
    static final class Queues extends CommandGroup {
        Queues(CommandContext context) {
            super(context);
        }

        @Override
        List<StokerCommand> commands() {
            return List.of(
                    new ObjectListCommand.Queues(context),
                    new QueueStatusCommand(context),
                    new ObjectEventsCommand.OfQueue(context),
                    new ObjectDeleteCommand.OfQueue(context));
        }
    }
}
