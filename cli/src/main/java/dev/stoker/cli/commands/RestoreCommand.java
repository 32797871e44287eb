package dev.stoker.cli.commands;

import dev.stoker.cli.backup.Backups;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.BackupView;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "restore",
        description = "Load a backup into an empty Kafka, while the services are stopped.",
        footer = {
            "  stoker restore stoker.backup --bootstrap-server kafka:9092",
            "  stoker restore stoker.backup --bootstrap-server kafka:9092 --topic-prefix big. --partitions 16"
        })
final class RestoreCommand extends KafkaCommand {
    private static final int MAX_PARTITIONS = 1000;
    private static final int MAX_REPLICAS = 100;

    @Parameters(paramLabel = "FILE", description = "A file that stoker backup wrote.")
    private Path file = Path.of("");

    @Option(names = "--partitions", paramLabel = "N", description = "Of each topic. Default: as in the backup.")
    private @Nullable Integer partitions;

    @Option(
            names = "--replication-factor",
            paramLabel = "N",
            description = "Of each topic. Default: 3, or the number of brokers if that is smaller.")
    private @Nullable Integer replicas;

    RestoreCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run() {
        requireRange("--partitions", partitions, MAX_PARTITIONS);
        requireRange("--replication-factor", replicas, MAX_REPLICAS);
        Backups.Kafka kafka = kafka();
        Backups backups = backups("restore");
        Backups.Restored restored;
        terminal.onInterrupt("The restore has not finished. Run it again before you start the services.");
        try {
            restored = backups.restore(file, kafka, partitions, replicas, terminal::note);
        } finally {
            terminal.onInterrupt(null);
        }
        if (output.forPeople()) {
            terminal.print(StyledText.of("Restored " + file + " to the topics " + kafka + "."));
            terminal.print(BackupView.of(restored, context.timeFormat()));
        } else {
            printDocument(restored);
        }
        terminal.note("Start the services with stoker.topic-prefix=" + kafka.topicPrefix() + ", stoker.partitions="
                + restored.partitions() + " and the same stoker.installation as before.");
        terminal.note(
                "If Stoker ran on after the backup: an attempt that started since, and whose pod is gone, runs again.");
        return Exit.OK;
    }

    private static void requireRange(String option, @Nullable Integer value, int most) {
        if (value != null && (value < 1 || value > most)) {
            throw CommandException.invalid(option + " must be from 1 to " + most + ", not " + value + ".");
        }
    }
}
