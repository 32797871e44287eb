package dev.stoker.cli.commands;

import dev.stoker.cli.backup.BackupSummary;
import dev.stoker.cli.backup.Backups;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.BackupView;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Save all of Stoker's state from Kafka to a file.",
        footer = {
            "  stoker backup stoker.backup --bootstrap-server kafka:9092",
            "  stoker backup stoker.backup --force --bootstrap-server kafka:9093 --command-config tls.conf"
        })
final class BackupCommand extends KafkaCommand {
    @Parameters(paramLabel = "FILE", description = "The file to write. It holds the secrets in manifests.")
    private Path file = Path.of("");

    @Option(names = "--force", description = "Replace the file if it exists.")
    private boolean force;

    BackupCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run() {
        Backups.Kafka kafka = kafka();
        if (file.toString().equals("-") || (Files.exists(file) && !Files.isRegularFile(file))) {
            throw CommandException.invalid("A backup is written to a regular file, which " + file + " is not.");
        }
        if (Files.exists(file) && !force) {
            throw CommandException.invalid(file + " exists. Choose another name, or replace it with --force.");
        }
        BackupSummary summary = backups("backup").backup(kafka, file, terminal::note);
        if (output.forPeople()) {
            terminal.print(StyledText.of("Saved the topics " + kafka + " to " + file + "."));
            terminal.print(BackupView.of(summary, context.timeFormat()));
        } else {
            printDocument(summary);
        }
        return Exit.OK;
    }
}
