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
public final class Commands {
    private Commands() {}

    /** Every command, for help, completion and suggestions. */
    public static CommandLine all(Surroundings surroundings) {
        return tree(surroundings, command -> true);
    }

    /** Only the named command, if there is one: reading the options of all takes a noticeable time at each start. */
    public static CommandLine only(String name, Surroundings surroundings) {
        CommandLine one = tree(surroundings, command -> names(command).anyMatch(name::equals));
        return name.equals("help") || !one.getSubcommands().containsKey(name) ? all(surroundings) : one;
    }

    private static CommandLine tree(Surroundings surroundings, Predicate<Object> wanted) {
        CommandLine root = new CommandLine(new Commands());
        commands(surroundings).stream().filter(wanted).forEach(root::addSubcommand);
        root.addSubcommand(new HelpCommand());
        Map<String, String> exitCodes = new LinkedHashMap<>();
        Arrays.stream(Exit.values()).forEach(exit -> exitCodes.put(Integer.toString(exit.code()), exit.meaning()));
        root.getCommandSpec().usageMessage().exitCodeList(exitCodes);
        root.getCommandSpec()
                .version("stoker "
                        + Objects.requireNonNullElse(Commands.class.getPackage().getImplementationVersion(), "(dev)"));
        boolean colour = surroundings.terminal().hasColour();
        return root.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setAllowOptionsAsOptionParameters(true)
                .setAllowSubcommandsAsOptionParameters(true)
                .setUsageHelpLongOptionsMaxWidth(30)
                .setColorScheme(Help.defaultColorScheme(colour ? Help.Ansi.ON : Help.Ansi.OFF))
                .setOut(surroundings.terminal().helpWriter());
    }

    private static List<Object> commands(Surroundings surroundings) {
        return List.of(
                new SandboxCommand.Demo(surroundings),
                new SandboxCommand.Up(surroundings),
                new SubmitCommand(surroundings),
                new ApplyCommand(surroundings),
                new ListCommand(surroundings),
                new StatusCommand(surroundings),
                new EventsCommand(surroundings),
                new LogsCommand(surroundings),
                new WaitCommand(surroundings),
                new ActionCommand.Stop(surroundings),
                new ActionCommand.Restart(surroundings),
                new ActionCommand.Suspend(surroundings),
                new ActionCommand.Resume(surroundings),
                new ActionCommand.Delete(surroundings),
                new UnknownDriversCommand(surroundings),
                new ValidateCommand(surroundings),
                new ConvertCommand(surroundings),
                new BackupCommand(surroundings),
                new RestoreCommand(surroundings),
                new CompletionCommand(surroundings));
    }

    private static Stream<String> names(Object command) {
        Command description = command.getClass().getAnnotation(Command.class);
        return Stream.concat(Stream.of(description.name()), Stream.of(description.aliases()));
    }
}
