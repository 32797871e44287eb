package dev.stoker.cli.commands;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.manifests.Manifest;
import dev.stoker.cli.manifests.ManifestFiles;
import dev.stoker.cli.manifests.Overrides;
import dev.stoker.cli.sparksubmit.SettingOptions;
import dev.stoker.spec.Fault;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which manifests, and what the command line adds to them. */
final class FileOptions {
    static final String HELP = "Manifest files or folders; - or none for standard input.";

    @Option(
            names = {"-f", "--filename"},
            paramLabel = "FILE",
            description = "A file or folder, as for kubectl.")
    private List<String> flagged = new ArrayList<>();

    @Option(
            names = {"-R", "--recursive"},
            description = "Look into the folders within a folder too.")
    private boolean recursive;

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Fill the placeholder $${NAME}.")
    private List<String> assignments = new ArrayList<>();

    @Mixin
    final SettingOptions settings = new SettingOptions();

    private boolean onlyQueues;

    boolean isRecursive() {
        return recursive;
    }

    boolean namesFiles() {
        return !flagged.isEmpty();
    }

    List<Manifest> read(List<String> positional, CommandContext context) {
        List<String> names =
                Stream.concat(flagged.stream(), positional.stream()).toList();
        if (names.isEmpty() && context.interactive()) {
            throw CommandException.invalid("Name a manifest file or a folder, or pipe a manifest in.");
        }
        List<Fault> warnings = new ArrayList<>();
        Overrides overrides =
                settings.overrides(settings.settings(warning -> warnings.add(new Fault("", warning, null))));
        List<Manifest> manifests = ManifestFiles.read(
                names.isEmpty() ? List.of(ManifestFiles.STANDARD_INPUT) : names, recursive, context.in());
        onlyQueues = manifests.stream()
                .allMatch(manifest -> manifest.kind() == ObjectKind.QUEUE || manifest.otherKind() != null);
        if (onlyQueues && overrides.concernsApplications()) {
            throw CommandException.invalid(
                    "--conf, --properties-file, --queue and --priority are for applications and schedules, and there are only queues here.");
        }
        return manifests.stream()
                .map(manifest -> overrides.applyTo(manifest).withWarnings(warnings))
                .toList();
    }

    /** A queue among applications gets only those that it names, so that theirs are not reported as unused. */
    Map<String, String> variables(Manifest manifest) {
        Map<String, String> variables = new LinkedHashMap<>();
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals < 1) {
                throw CommandException.invalid("--set takes NAME=VALUE, such as DAY=2025-01-31.");
            }
            variables.put(assignment.substring(0, equals), assignment.substring(equals + 1));
        }
        if (manifest.kind() == ObjectKind.QUEUE && !onlyQueues) {
            variables.keySet().removeIf(name -> !manifest.text().contains("${" + name + "}"));
        }
        return variables;
    }
}
