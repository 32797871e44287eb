package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.Gateway.Action;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.ObjectSummary;
import dev.stoker.events.ApplicationKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Suspends, resumes or deletes schedules or queues by name. */
abstract class ObjectActionCommand extends RemoteCommand {
    final ObjectKind kind;
    private final Action action;

    @Parameters(paramLabel = "NAME", arity = "1..*", description = OBJECT_HELP)
    private List<String> names = new ArrayList<>();

    @Option(names = "--ignore-not-found", description = "Succeed if there is none of that name.")
    private boolean ignoreAbsent;

    @Mixin
    private final OutputOption output = new OutputOption();

    ObjectActionCommand(CommandContext context, ObjectKind kind, Action action) {
        super(context);
        this.kind = kind;
        this.action = action;
    }

    @Override
    Exit run(Gateway gateway) {
        return actOnAll(gateway, false, answer -> {});
    }

    /** @param taken is given the answer to each request that was not refused */
    final Exit actOnAll(Gateway gateway, boolean untilDecided, Consumer<WriteOutcome> taken) {
        Exit exit = Exit.OK;
        for (ApplicationKey key : names.stream().map(this::key).toList()) {
            exit = exit.and(oneOfSeveral(() -> taken.accept(act(gateway, key, untilDecided)), ignoreAbsent, key));
        }
        return exit;
    }

    private WriteOutcome act(Gateway gateway, ApplicationKey key, boolean untilDecided) {
        WriteOutcome answer = write(id -> gateway.act(kind, action, key, Map.of(), id), untilDecided);
        if (!output.forPeople()) {
            output.print(answer.document(), names.size() == 1, terminal);
            return answer;
        }
        terminal.print(StyledText.of(Style.BOLD, kind.title(key)).plus(" " + standing(answer)));
        if (action == Action.RESUME) {
            terminal.print(ObjectSummary.lines(kind, answer.document().path("status"), context.timeFormat()));
        }
        return answer;
    }

    private String standing(WriteOutcome answer) {
        if (answer.isPending()) {
            return UNDECIDED;
        }
        boolean unchanged = answer.result().equals("UNCHANGED");
        return switch (action) {
            case SUSPEND -> unchanged ? "is already suspended" : "is suspended; runs that have begun go on";
            case RESUME -> unchanged ? "is not suspended" : "is resumed";
            default -> answer.object().isEmpty() ? "deleted" : "is being deleted";
        };
    }

    @Command(
            name = "suspend",
            description = "Start no runs until it is resumed. Runs that have begun go on.",
            footer = "  stoker schedule suspend etl/nightly")
    static final class SuspendSchedule extends ObjectActionCommand {
        SuspendSchedule(CommandContext context) {
            super(context, ObjectKind.SCHEDULE, Action.SUSPEND);
        }
    }

    @Command(
            name = "resume",
            description = "Go on with suspended schedules. If ticks were missed, the latest runs at once.",
            footer = "  stoker schedule resume etl/nightly")
    static final class ResumeSchedule extends ObjectActionCommand {
        ResumeSchedule(CommandContext context) {
            super(context, ObjectKind.SCHEDULE, Action.RESUME);
        }
    }
}
