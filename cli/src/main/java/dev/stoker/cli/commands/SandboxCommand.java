package dev.stoker.cli.commands;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** The commands that {@code bin/stoker} gives to the sandbox. They are here for help and completion. */
abstract class SandboxCommand extends StokerCommand {
    private final String name;

    @Unmatched
    List<String> arguments = new ArrayList<>();

    SandboxCommand(CommandContext context, String name) {
        super(context);
        this.name = name;
    }

    @Override
    final Exit run() {
        throw CommandException.invalid("The sandbox is not in this jar. Run bin/stoker " + name
                + " in a checkout or an unpacked distribution.");
    }

    @Command(
            name = "up",
            description = "Run all of Stoker on this machine, with real Spark.",
            footer = "  bin/stoker up --port 8080 --data ~/stoker")
    static final class Up extends SandboxCommand {
        Up(CommandContext context) {
            super(context, "up");
        }
    }

    @Command(name = "demo", description = "Start a sandbox, compute pi in it, and stop.", footer = "  bin/stoker demo")
    static final class Demo extends SandboxCommand {
        Demo(CommandContext context) {
            super(context, "demo");
        }
    }
}
