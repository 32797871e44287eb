package dev.stoker.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.cli.manifests.Manifest;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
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

    OfflineCommand(Surroundings surroundings) {
        super(surroundings);
    }

    final List<Manifest> manifests() {
        return files.read(names, surroundings);
    }

    /** The seed of a made-up name is the manifest's place, so the same files always give the same output. */
    final Reading read(Manifest manifest) throws InvalidManifestException {
        ReadOptions options =
                new ReadOptions(namespace.chosen(surroundings), files.variables(), null, manifest.place());
        return new ManifestReader(ReaderSettings.DEFAULT).read(manifest.text().getBytes(UTF_8), options);
    }
}
