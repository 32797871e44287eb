package dev.stoker.cli.commands;

import dev.stoker.cli.failure.Exit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.HelpCommand;

/** The tree of commands. */
@Command(
        name = "stoker",
        mixinStandardHelpOptions = true,
        usageHelpWidth = 100,
        customSynopsis = "stoker COMMAND [OPTIONS]",
        description = "Runs Apache Spark applications on Kubernetes.",
        commandListHeading = "%nCommands:%n",
        optionListHeading = "%n",
        exitCodeListHeading = "%nExit codes:%n",
        footerHeading = "%nExamples:%n",
        footer = {
            "  stoker submit examples/pi.yaml --follow     run an application and read its log",
            "  stoker list --state failed                  what went wrong tonight?",
            "  stoker status etl/nightly                   and why?",
            "  stoker submit --help                        a command's options and examples"
        })
public final class CommandTree {
    private CommandTree() {}

    /** Every command, for help, completion and suggestions. */
    public static CommandLine all(CommandContext context) {
        return tree(context, command -> true);
    }

    /** Only the named command, if there is one: reading the options of all takes a noticeable time at each start. */
    public static CommandLine only(String name, CommandContext context) {
        CommandLine one = tree(context, command -> names(command).anyMatch(name::equals));
        return name.equals("help") || !one.getSubcommands().containsKey(name) ? all(context) : one;
    }

    private static CommandLine tree(CommandContext context, Predicate<Object> wanted) {
        CommandLine root = new CommandLine(new CommandTree());
        commands(context).stream().filter(wanted).map(CommandTree::branch).forEach(root::addSubcommand);
        root.addSubcommand(new HelpCommand());
        Map<String, String> exitCodes = new LinkedHashMap<>();
        Arrays.stream(Exit.values()).forEach(exit -> exitCodes.put(Integer.toString(exit.code()), exit.meaning()));
        root.getCommandSpec().usageMessage().exitCodeList(exitCodes);
        root.getCommandSpec()
                .version("stoker "
                        + Objects.requireNonNullElse(
                                CommandTree.class.getPackage().getImplementationVersion(), "(dev)"));
        boolean colour = context.terminal().hasColour();
        return root.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setAllowOptionsAsOptionParameters(true)
                .setAllowSubcommandsAsOptionParameters(true)
                .setUsageHelpLongOptionsMaxWidth(30)
                .setColorScheme(Help.defaultColorScheme(colour ? Help.Ansi.ON : Help.Ansi.OFF))
                .setOut(context.terminal().helpWriter());
    }

    private static CommandLine branch(Object command) {
        CommandLine branch = new CommandLine(command);
        if (command instanceof CommandGroup group) {
            group.commands().forEach(branch::addSubcommand);
        }
        return branch;
    }

    private static List<Object> commands(CommandContext context) {
        return List.of(
                new SandboxCommand.Demo(context),
                new SandboxCommand.Up(context),
                new SubmitCommand(context),
                new ApplyCommand(context),
                new ListCommand(context),
                new StatusCommand(context),
                new EventsCommand(context),
                new TransitionsCommand(context),
                new LogsCommand(context),
                new UsageCommand(context),
                new WaitCommand(context),
                new ActionCommand.Stop(context),
                new ActionCommand.Restart(context),
                new ActionCommand.Suspend(context),
                new ActionCommand.Resume(context),
                new ActionCommand.Delete(context),
                new CommandGroup.Schedules(context),
                new CommandGroup.Queues(context),
                new UnknownDriversCommand(context),
                new ValidateCommand(context),
                new ConvertCommand(context),
                new BackupCommand(context),
                new RestoreCommand(context),
                new CompletionCommand(context));
    }

    private static Stream<String> names(Object command) {
        Command description = command.getClass().getAnnotation(Command.class);
        return Stream.concat(Stream.of(description.name()), Stream.of(description.aliases()));
    }
}
