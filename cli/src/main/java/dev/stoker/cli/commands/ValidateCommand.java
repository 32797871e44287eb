package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.manifests.Finding;
import dev.stoker.cli.manifests.Manifest;
import dev.stoker.cli.manifests.ObjectPreview;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.ObjectSummary;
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
        description = "Check manifests without a server; name file, line and field of each finding.",
        footer = {"  stoker validate -R jobs/", "  stoker validate --strict nightly.yaml --set DAY=2025-01-31"})
final class ValidateCommand extends OfflineCommand {
    private final List<Finding> findings = new ArrayList<>();
    private final ArrayNode objects = JsonNodeFactory.instance.arrayNode();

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
                    .addAll(findings.stream().map(ValidateCommand::json).toList());
            if (!objects.isEmpty()) {
                report.set("objects", objects);
            }
            output.print(report, true, terminal);
        }
        return valid ? Exit.OK : Exit.INVALID;
    }

    private void check(Manifest manifest) {
        try {
            if (manifest.kind() == ObjectKind.APPLICATION) {
                Reading reading = read(manifest);
                accepted(
                        manifest,
                        reading.generatedName()
                                ? "the application"
                                : reading.spec().name(),
                        reading.warnings());
            } else {
                ObjectPreview preview = preview(manifest);
                accepted(manifest, manifest.kind().title(preview.name()), preview.warnings());
                ObjectSummary.lines(manifest.kind(), preview.status(), context.timeFormat())
                        .forEach(this::tell);
                objects.addObject()
                        .put("kind", manifest.kind().route())
                        .put("name", preview.name())
                        .set("status", preview.status());
            }
        } catch (InvalidManifestException e) {
            manifest.findings(e.faults(), e.warnings()).forEach(this::found);
        }
    }

    private void accepted(Manifest manifest, String title, List<Fault> fromReader) {
        List<Finding> warnings = manifest.findings(List.of(), fromReader);
        warnings.forEach(this::found);
        StyledText subject = StyledText.of(manifest.place() + ": " + title);
        tell(
                strict && !warnings.isEmpty()
                        ? subject.plus(" ").plus(Style.RED, "fails --strict")
                        : subject.plus(" is ").plus(Style.GREEN, "valid"));
    }

    private void found(Finding finding) {
        findings.add(finding);
        tell(StyledText.of(finding.place() + ": ")
                .plus(finding.fatal() ? Style.RED : Style.YELLOW, finding.severity() + ": ")
                .plus(finding.fault().describe()));
    }

    private void tell(StyledText line) {
        if (output.forPeople()) {
            terminal.print(line);
        }
    }

    private static ObjectNode json(Finding finding) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("severity", finding.severity())
                .put("file", finding.file())
                .put("line", finding.line())
                .put("field", finding.fault().field())
                .put("message", finding.fault().message());
    }
}
