package dev.stoker.cli.commands;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.sparksubmit.SparkFlags;
import dev.stoker.cli.sparksubmit.SparkSubmission;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

@Command(
        name = "submit",
        aliases = "create",
        customSynopsis = {
            "stoker submit [OPTIONS] [FILE...]",
            "   or: stoker submit [OPTIONS] [SPARK-SUBMIT'S FLAGS] PROGRAM [ARGUMENT...]"
        },
        description = "Run applications from manifests or a spark-submit command line; create schedules and queues.",
        footer = {
            "  stoker submit examples/pi.yaml --follow",
            "  stoker submit --upload --follow --py-files helpers.py job.py",
            "  stoker submit nightly.yaml --set DAY=2025-01-31 --idempotency-key 2025-01-31 --wait",
            "  stoker submit nightly.yaml --conf spark.executor.memory=8g --label team=ads",
            "  stoker submit report.yaml --queue reports --priority 10",
            "  stoker submit --class com.example.Etl --executor-memory 4g s3a://jobs/etl.jar 2025-01-31"
        })
final class SubmitCommand extends SendingCommand {
    /** The main file and its arguments. */
    private final List<String> program = new ArrayList<>();

    @Parameters(paramLabel = "FILE", description = FileOptions.HELP, parameterConsumer = ProgramTakesTheRest.class)
    private List<String> names = new ArrayList<>();

    @ArgGroup(validate = false, order = 1, heading = "%nspark-submit's flags (then it waits, unless --no-wait):%n")
    private @Nullable SparkFlags flags;

    SubmitCommand(CommandContext context) {
        super(context, false);
    }

    @Override
    Exit run(Gateway gateway) {
        if (flags == null && program.isEmpty()) {
            return send(gateway, files.read(names, context), false);
        }
        if (!names.isEmpty() || files.namesFiles()) {
            throw CommandException.invalid("spark-submit's flags go with a .jar, .py or .R file, not with a manifest."
                    + " With a manifest, give Spark's settings by --conf or --properties-file.");
        }
        if (files.isRecursive()) {
            terminal.warn("--recursive is not used: it is for folders of manifests.");
        }
        SparkSubmission submission = SparkSubmission.of(
                flags == null ? new SparkFlags() : flags,
                files.settings,
                program,
                upload,
                context.environment(),
                terminal);
        return send(gateway, List.of(submission.manifest()), submission.waits());
    }

    /** As for spark-submit, every word after the program is the program's, even one that looks like an option. */
    static final class ProgramTakesTheRest implements IParameterConsumer {
        @Override
        @SuppressWarnings("JdkObsolete") // The Stack is picocli's.
        public void consumeParameters(Stack<String> words, ArgSpec parameter, CommandSpec spec) {
            SubmitCommand command = (SubmitCommand) spec.userObject();
            if (!SparkSubmission.isProgram(words.peek(), command.flags != null && command.flags.hasMainClass())) {
                command.names.add(words.pop());
                return;
            }
            while (!words.isEmpty()) {
                command.program.add(words.pop());
            }
        }
    }
}
