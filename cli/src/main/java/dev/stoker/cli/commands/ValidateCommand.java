package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.manifests.Manifest;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Reading;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "validate",
        description = "Check manifests without a server; name file, line and field of each fault.",
        footer = {"  stoker validate -R jobs/", "  stoker validate --strict nightly.yaml --set DAY=2025-01-31"})
final class ValidateCommand extends OfflineCommand {
    private final List<Finding> findings = new ArrayList<>();

    @Option(names = "--strict", description = "Fail on a warning too.")
    private boolean strict;

    @Mixin
    private final OutputOption output = new OutputOption();

    ValidateCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run() {
        for (Manifest manifest : manifests()) {
            if (manifest.otherKind() == null) {
                check(manifest);
            } else {
                terminal.note(manifest.skipped());
            }
        }
        boolean valid = findings.stream().noneMatch(finding -> strict || finding.fatal());
        if (!output.forPeople()) {
            ObjectNode report = JsonNodeFactory.instance.objectNode().put("valid", valid);
            report.putArray("findings")
                    .addAll(findings.stream().map(Finding::json).toList());
            output.print(report, true, terminal);
        }
        return valid ? Exit.OK : Exit.INVALID;
    }

    private void check(Manifest manifest) {
        try {
            Reading reading = read(manifest);
            reading.warnings().forEach(warning -> found(new Finding(manifest, warning, false)));
            String name =
                    reading.generatedName() ? "the application" : reading.spec().name();
            tell(StyledText.of(manifest.place() + ": " + name + " is ").plus(Style.GREEN, "valid"));
        } catch (InvalidManifestException e) {
            e.faults().forEach(fault -> found(new Finding(manifest, fault, true)));
        }
    }

    private void found(Finding finding) {
        findings.add(finding);
        tell(StyledText.of(finding.manifest().place(finding.fault()) + ": ")
                .plus(finding.fatal() ? Style.RED : Style.YELLOW, finding.severity() + ": ")
                .plus(finding.fault().describe()));
    }

    private void tell(StyledText line) {
        if (output.forPeople()) {
            terminal.print(line);
        }
    }

    private record Finding(Manifest manifest, Fault fault, boolean fatal) {
        String severity() {
            return fatal ? "error" : "warning";
        }

        ObjectNode json() {
            return JsonNodeFactory.instance
                    .objectNode()
                    .put("severity", severity())
                    .put("file", manifest.file())
                    .put("line", manifest.line(fault))
                    .put("field", fault.field())
                    .put("message", fault.message());
        }
    }
}
