package dev.stoker.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayRefusal;
import dev.stoker.cli.api.Submission;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.manifests.LocalFiles;
import dev.stoker.cli.manifests.Manifest;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.waiting.WaitCondition;
import dev.stoker.cli.waiting.WaitTarget;
import dev.stoker.spec.InvalidManifestException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code submit} and {@code apply} share: each manifest is sent by itself, and a refused one stops no other. */
abstract class SendingCommand extends RemoteCommand {
    private final boolean replace;

    @Mixin
    final FileOptions files = new FileOptions();

    @Option(names = "--wait", negatable = true, description = "Wait for the end; the exit code is the outcome.")
    private @Nullable Boolean waits;

    @Option(names = "--follow", description = "Wait, and print the driver's log meanwhile.")
    private boolean follow;

    @Option(names = "--upload", description = "Send along the files on this machine that it names by a path.")
    boolean upload;

    @Mixin
    private final TimeoutOption timeout = new TimeoutOption();

    @Option(names = "--dry-run", description = "Let the server check it, and run nothing.")
    private boolean dryRun;

    @Option(
            names = "--idempotency-key",
            paramLabel = "KEY",
            description = "For 7 days, a repeat with this key runs nothing again.")
    private @Nullable String idempotencyKey;

    @Mixin
    private final OutputOption output = new OutputOption();

    SendingCommand(CommandContext context, boolean replace) {
        super(context);
        this.replace = replace;
    }

    /** @param waitsByDefault what holds without {@code --wait} or {@code --no-wait} */
    final Exit send(Gateway gateway, List<Manifest> manifests, boolean waitsByDefault) {
        List<Manifest> applications = applicationsAmong(manifests);
        boolean waiting = !dryRun && (follow || (waits == null ? waitsByDefault : waits));
        Exit exit = Exit.OK;
        List<WaitTarget> targets = new ArrayList<>();
        for (Manifest manifest : applications) {
            try {
                Submission submission = submission(manifest, applications);
                WriteOutcome answer = write(id -> gateway.submit(submission, id), waiting);
                report(manifest, answer, waiting, applications.size() == 1);
                if (waiting && answer.status().isEmpty()) {
                    terminal.error(answer.key() + " has been removed since, so its outcome is not known.");
                    exit = exit.and(Exit.STOPPED);
                }
                answer.status().ifPresent(status -> targets.add(new WaitTarget(answer.key(), status)));
            } catch (InvalidManifestException e) {
                e.faults().forEach(fault -> terminal.error(manifest.describe(fault)));
                exit = exit.and(Exit.INVALID);
            } catch (GatewayRefusal e) {
                if (e.concernsEveryRequest()) {
                    throw e;
                }
                explain(manifest, e);
                exit = exit.and(e.exit());
            }
        }
        return waiting ? exit.and(await(gateway, targets, WaitCondition.END, follow, timeout, output)) : exit;
    }

    private List<Manifest> applicationsAmong(List<Manifest> manifests) {
        List<Manifest> applications = new ArrayList<>();
        for (Manifest manifest : manifests) {
            if (manifest.otherKind() != null) {
                terminal.warn(manifest.skipped());
            } else {
                applications.add(manifest);
            }
        }
        if (follow && applications.size() > 1) {
            throw CommandException.invalid(
                    "--follow shows one log, and these are " + applications.size() + " applications. Use --wait.");
        }
        if (follow && !output.forPeople()) {
            throw CommandException.invalid("--follow and -o both write to standard output. Use --wait with -o.");
        }
        if (idempotencyKey != null && !idempotencyKey.matches("[!-~]([ -~]{0,62}[!-~])?")) {
            throw CommandException.invalid("--idempotency-key takes 1 to 64 plain ASCII characters.");
        }
        return applications;
    }

    private Submission submission(Manifest manifest, List<Manifest> all) throws InvalidManifestException {
        manifest.requireSendable();
        Consumer<String> warnings =
                warning -> terminal.warn((all.size() == 1 ? "" : manifest.place() + ": ") + warning);
        String zip = null;
        if (upload) {
            zip = localFiles(manifest).zip(warnings);
        } else {
            pointToUpload(manifest, warnings);
        }
        return new Submission(
                manifest.text(),
                replace,
                dryRun,
                namespace.chosen(context),
                files.variables(),
                key(manifest, all),
                zip);
    }

    private LocalFiles localFiles(Manifest manifest) throws InvalidManifestException {
        return new LocalFiles(manifest, manifest.read(namespace.chosen(context), files.variables()));
    }

    private void pointToUpload(Manifest manifest, Consumer<String> warnings) {
        try {
            localFiles(manifest)
                    .present()
                    .forEach(
                            path -> warnings.accept(
                                    path
                                            + " is not uploaded: the path is looked up inside the image. Add --upload to send the file from this machine."));
        } catch (InvalidManifestException e) {
            // The server's reader has the last word on the manifest.
        }
    }

    /** Under one key, applications whose names Stoker makes up would all be the first; so each derives its own. */
    private @Nullable String key(Manifest manifest, List<Manifest> all) {
        if (idempotencyKey == null || all.size() == 1) {
            return idempotencyKey;
        }
        int position = all.stream()
                .filter(other -> other.file().equals(manifest.file()))
                .toList()
                .indexOf(manifest);
        return UUID.nameUUIDFromBytes((idempotencyKey + "\n" + manifest.file() + "\n" + position).getBytes(UTF_8))
                .toString();
    }

    private void report(Manifest manifest, WriteOutcome answer, boolean waiting, boolean alone) {
        answer.warnings().forEach(warning -> terminal.warn((alone ? "" : manifest.place() + ": ") + warning));
        StyledText line = StyledText.of(Style.BOLD, answer.key().toString()).plus(" " + result(answer));
        if (waiting && (follow || !output.forPeople())) {
            terminal.note(line);
        } else if (output.forPeople()) {
            terminal.print(line);
        } else {
            output.print(answer.document(), alone, terminal);
        }
        if (!replace && answer.result().equals("UNCHANGED")) {
            terminal.note("It exists already, so nothing new runs. To run it again: stoker restart " + answer.key());
        }
    }

    private String result(WriteOutcome answer) {
        return switch (answer.result()) {
            case "CREATED" -> "created";
            case "UPDATED" -> "updated";
            case "UNCHANGED" -> "unchanged";
            case "REPEATED" -> "submitted already, and not run twice";
            case "PENDING" -> "stored, and not decided yet";
            default -> dryRun ? "is valid (dry run)" : "accepted";
        };
    }

    private void explain(Manifest manifest, GatewayRefusal refusal) {
        if (refusal.faults().isEmpty()) {
            terminal.error(manifest.place() + ": " + refusal.sentence());
        }
        refusal.faults().forEach(fault -> terminal.error(manifest.describe(fault)));
    }
}
