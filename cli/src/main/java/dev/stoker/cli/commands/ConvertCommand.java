package dev.stoker.cli.commands;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.manifests.Manifest;
import dev.stoker.spec.Converter;
import dev.stoker.spec.Format;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Reading;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "convert",
        description = "Rewrite manifests in another format, and list what it cannot say.",
        footer = {"  stoker convert --to apache nightly.yaml > nightly-apache.yaml"})
final class ConvertCommand extends OfflineCommand {
    @Option(names = "--to", required = true, paramLabel = "FORMAT", description = "kubeflow or apache.")
    private Destination destination = Destination.KUBEFLOW;

    @Option(names = "--strict", description = "Fail if the other format cannot say everything.")
    private boolean strict;

    ConvertCommand(CommandContext context) {
        super(context);
    }

    /** Prints all or nothing, so that a redirected file never lacks an application. */
    @Override
    Exit run() {
        List<String> documents = new ArrayList<>();
        boolean complete = true;
        List<Manifest> manifests = manifests();
        if (manifests.stream().noneMatch(ConvertCommand::hasFormat)) {
            throw CommandException.invalid("There is no Spark application here, and a queue has only one format.");
        }
        for (Manifest manifest : manifests) {
            if (manifest.kind() == ObjectKind.SCHEDULE) {
                complete &=
                        convert(manifest.refused("a schedule has only kubeflow's format. Leave it out."), documents);
            } else if (hasFormat(manifest)) {
                complete &= convert(manifest, documents);
            } else {
                documents.add(manifest.text());
            }
        }
        if (!complete) {
            return Exit.INVALID;
        }
        for (int i = 0; i < documents.size(); i++) {
            String text = documents.get(i);
            boolean marked = i == 0 || text.startsWith("---");
            terminal.printDocument((marked ? "" : "---\n") + text + (text.endsWith("\n") ? "" : "\n"));
        }
        return Exit.OK;
    }

    private static boolean hasFormat(Manifest manifest) {
        return manifest.otherKind() == null && manifest.kind() != ObjectKind.QUEUE;
    }

    private boolean convert(Manifest manifest, List<String> documents) {
        try {
            Reading reading = read(manifest);
            manifest.findings(List.of(), reading.warnings()).forEach(finding -> finding.tell(terminal));
            Converter.Conversion conversion = Converter.convert(reading, Format.valueOf(destination.name()));
            conversion.losses().forEach(loss -> terminal.warn(manifest.place() + ": not converted: " + loss));
            documents.add(conversion.yaml());
            return !strict || conversion.losses().isEmpty();
        } catch (InvalidManifestException e) {
            manifest.findings(e.faults(), e.warnings()).forEach(finding -> finding.tell(terminal));
            return false;
        }
    }

    enum Destination {
        KUBEFLOW,
        APACHE
    }
}
