package dev.stoker.cli.commands;

import dev.stoker.cli.manifests.Manifest;
import dev.stoker.cli.manifests.ObjectPreview;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Reading;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that reads manifests with the server's own reader, and needs no server. */
abstract class OfflineCommand extends StokerCommand {
    @Parameters(paramLabel = "FILE", description = FileOptions.HELP)
    private List<String> names = new ArrayList<>();

    @Mixin
    private final FileOptions files = new FileOptions();

    @Mixin
    private final NamespaceOption namespace = new NamespaceOption();

    OfflineCommand(CommandContext context) {
        super(context);
    }

    final List<Manifest> manifests() {
        return files.read(names, context);
    }

    final ObjectPreview preview(Manifest manifest) throws InvalidManifestException {
        return manifest.preview(
                namespace.chosen(context),
                files.variables(manifest),
                context.timeFormat().clock().instant());
    }

    final Reading read(Manifest manifest) throws InvalidManifestException {
        return manifest.read(namespace.chosen(context), files.variables(manifest));
    }
}
