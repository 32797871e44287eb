package dev.stoker.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayRefusal;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.Submission;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.manifests.Finding;
import dev.stoker.cli.manifests.LocalFiles;
import dev.stoker.cli.manifests.Manifest;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.ObjectSummary;
import dev.stoker.cli.waiting.Wait;
import dev.stoker.cli.waiting.WaitCondition;
import dev.stoker.cli.waiting.WaitTarget;
import dev.stoker.events.ApplicationKey;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Reading;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code submit} and {@code apply} share: each manifest is sent by itself, and a refused one stops no other. */
abstract class SendingCommand extends RemoteCommand {
    private final boolean replace;
    private final List<WaitTarget> targets = new ArrayList<>();
    private final Map<ObjectKind, List<ApplicationKey>> sent = new EnumMap<>(ObjectKind.class);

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

    @Option(names = "--strict", description = "Let the server check it first, and run nothing that has a warning.")
    private boolean strict;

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
        List<Manifest> served = servedAmong(manifests);
        checkOptions(served);
        boolean waiting = !dryRun && (follow || (waits == null ? waitsByDefault : waits));
        if (dryRun && (follow || Boolean.TRUE.equals(waits))) {
            terminal.warn((follow ? "--follow" : "--wait") + " is not used: a dry run starts nothing.");
        } else if (follow && Boolean.FALSE.equals(waits)) {
            terminal.warn("--no-wait is not used: --follow waits.");
        }
        timeout.warnUnless(waiting, terminal);
        Exit exit = Exit.OK;
        for (Manifest manifest : served) {
            exit = exit.and(sendOne(gateway, manifest, served, waiting));
        }
        warnOfAbsentQueues(gateway);
        return waiting
                ? exit.and(await(gateway, new Wait(targets, WaitCondition.END, follow, null), timeout.limit, output))
                : exit;
    }

    private Exit sendOne(Gateway gateway, Manifest manifest, List<Manifest> all, boolean waiting) {
        List<Fault> warnings = new ArrayList<>();
        try {
            Submission submission = submission(manifest, all, warning -> warnings.add(new Fault("", warning, null)));
            if (strict) {
                WriteOutcome check =
                        gateway.submit(submission.asDryRun(), context.ids().get());
                if (tell(manifest, List.of(), warnings, check.warnings())) {
                    terminal.error(manifest.place() + ": fails --strict" + (dryRun ? "." : ", so it was not sent."));
                    return Exit.INVALID;
                }
            }
            // What follows a queue would start without it, if it were sent before the queue exists.
            boolean othersJoin = manifest.kind() == ObjectKind.QUEUE
                    && !only(ObjectKind.QUEUE, all).equals(all);
            WriteOutcome answer = write(id -> gateway.submit(submission, id), waiting || othersJoin);
            tell(manifest, List.of(), warnings, answer.warnings());
            report(answer, waiting, all.size() == 1);
            sent.computeIfAbsent(manifest.kind(), kind -> new ArrayList<>()).add(answer.key());
            if (waiting
                    && manifest.kind() == ObjectKind.APPLICATION
                    && answer.status().isEmpty()) {
                terminal.error(answer.key() + " has been removed since, so its outcome is not known.");
                return Exit.STOPPED;
            }
            answer.status().ifPresent(status -> targets.add(new WaitTarget(answer.key(), status)));
            return Exit.OK;
        } catch (InvalidManifestException e) {
            tell(manifest, e.faults(), warnings, e.warnings());
            return Exit.INVALID;
        } catch (GatewayRefusal e) {
            if (e.concernsEveryRequest()) {
                throw e;
            }
            tell(
                    manifest,
                    e.faults().isEmpty() ? List.of(new Fault("", e.sentence(), null)) : e.faults(),
                    warnings,
                    e.warnings());
            return e.exit();
        }
    }

    /** Prints the findings, and tells whether there were any. */
    private boolean tell(Manifest manifest, List<Fault> errors, List<Fault> aboutFiles, List<Fault> fromReader) {
        List<Finding> findings = manifest.withWarnings(aboutFiles)
                .findings(
                        errors, manifest.kind() == ObjectKind.APPLICATION ? located(manifest, fromReader) : fromReader);
        findings.forEach(finding -> finding.tell(terminal));
        return !findings.isEmpty();
    }

    /** An older server sends only the text of its warnings. The reader in this command finds most of them too. */
    private List<Fault> located(Manifest manifest, List<Fault> warnings) {
        if (warnings.stream().allMatch(warning -> warning.line() != null)) {
            return warnings;
        }
        Map<String, Fault> own = new HashMap<>();
        try {
            read(manifest).warnings().forEach(warning -> own.put(warning.describe(), warning));
        } catch (InvalidManifestException e) {
            e.warnings().forEach(warning -> own.put(warning.describe(), warning));
        }
        return warnings.stream()
                .map(warning -> warning.line() == null ? own.getOrDefault(warning.describe(), warning) : warning)
                .toList();
    }

    private Reading read(Manifest manifest) throws InvalidManifestException {
        return manifest.read(namespace.chosen(context), files.variables(manifest));
    }

    /** In the order in which they are sent. */
    private List<Manifest> servedAmong(List<Manifest> manifests) {
        List<Manifest> served = new ArrayList<>();
        for (Manifest manifest : manifests) {
            if (manifest.otherKind() != null) {
                terminal.warn(manifest.skipped());
            } else {
                served.add(manifest);
            }
        }
        served.sort(Comparator.comparing(Manifest::kind));
        return served;
    }

    private static List<Manifest> only(ObjectKind kind, List<Manifest> manifests) {
        return manifests.stream().filter(manifest -> manifest.kind() == kind).toList();
    }

    private void checkOptions(List<Manifest> served) {
        int applications = only(ObjectKind.APPLICATION, served).size();
        boolean hasSchedule = !only(ObjectKind.SCHEDULE, served).isEmpty();
        String waitOption = follow ? "--follow" : Boolean.TRUE.equals(waits) ? "--wait" : null;
        if (applications == 0 && waitOption != null) {
            throw CommandException.invalid(waitOption + " waits for applications, and there is none here. Leave it out."
                    + (hasSchedule
                            ? " stoker schedule run NAME " + waitOption + " then starts a run and waits for it."
                            : ""));
        }
        if (applications == 0 && !hasSchedule && upload) {
            throw CommandException.invalid("--upload sends an application's files, and there are only queues here.");
        }
        if (follow && applications > 1) {
            throw CommandException.invalid(
                    "--follow shows one log, and these are " + applications + " applications. Use --wait.");
        }
        if (hasSchedule && waitOption != null) {
            terminal.note(waitOption + " waits for the applications, and not for the runs of a schedule.");
        }
        output.refuseWithLog(follow);
        if (idempotencyKey != null && !idempotencyKey.matches("[!-~]([ -~]{0,62}[!-~])?")) {
            throw CommandException.invalid("--idempotency-key takes 1 to 64 plain ASCII characters.");
        }
    }

    /** The server takes an application that names no existing queue, so a slip in {@code --queue} would go unseen. */
    private void warnOfAbsentQueues(Gateway gateway) {
        String name = files.settings.queue();
        if (name == null) {
            return;
        }
        Stream.of(ObjectKind.SCHEDULE, ObjectKind.APPLICATION)
                .flatMap(kind -> sent.getOrDefault(kind, List.of()).stream())
                .map(member -> new ApplicationKey(member.namespace(), name))
                .distinct()
                .filter(queue -> !sent.getOrDefault(ObjectKind.QUEUE, List.of()).contains(queue))
                .filter(queue -> isAbsent(gateway, queue))
                .forEach(queue -> terminal.warn("--queue: there is no queue " + queue
                        + ". An application then joins the queue default, or starts at once if there is none."));
    }

    /** A team may use a queue that it may not see. */
    private static boolean isAbsent(Gateway gateway, ApplicationKey queue) {
        try {
            gateway.status(ObjectKind.QUEUE, queue);
            return false;
        } catch (CommandException e) {
            return e instanceof GatewayRefusal refusal && refusal.isNotFound();
        }
    }

    private Submission submission(Manifest manifest, List<Manifest> all, Consumer<String> warnings)
            throws InvalidManifestException {
        manifest.requireSendable();
        if (upload && manifest.kind() == ObjectKind.SCHEDULE) {
            throw new InvalidManifestException(
                    List.of(new Fault(
                            "--upload",
                            "a schedule takes no files: put them into the image or into storage, and send it without --upload",
                            null)),
                    false,
                    null,
                    null);
        }
        String zip = null;
        if (manifest.kind() == ObjectKind.APPLICATION && upload) {
            zip = localFiles(manifest).zip(warnings);
        } else if (manifest.kind() == ObjectKind.APPLICATION) {
            pointToUpload(manifest, warnings);
        }
        return new Submission(
                manifest.kind(),
                manifest.text(),
                replace,
                dryRun,
                namespace.chosen(context),
                files.variables(manifest),
                key(manifest, only(manifest.kind(), all)),
                zip);
    }

    private LocalFiles localFiles(Manifest manifest) throws InvalidManifestException {
        return new LocalFiles(manifest, read(manifest));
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

    private void report(WriteOutcome answer, boolean waiting, boolean alone) {
        ObjectKind kind = answer.kind();
        List<StyledText> lines = new ArrayList<>();
        lines.add(StyledText.of(Style.BOLD, kind.title(answer.key())).plus(" " + result(answer)));
        lines.addAll(ObjectSummary.lines(kind, answer.document().path("status"), context.timeFormat()));
        if (waiting && (follow || !output.forPeople())) {
            lines.forEach(terminal::note);
        } else if (output.forPeople()) {
            terminal.print(lines);
        } else {
            output.print(answer.document(), alone, terminal);
        }
        if (!replace && kind == ObjectKind.APPLICATION && answer.result().equals("UNCHANGED")) {
            terminal.note("It exists already, so nothing new runs. To run it again: stoker restart " + answer.key());
        } else if (answer.exists()) {
            terminal.note(
                    kind.title(answer.key()) + " exists already: "
                            + (replace
                                    ? "a changed spec would replace its own."
                                    : "submit would run nothing new, and refuse another spec. Use stoker apply, or another name."));
        }
    }

    private String result(WriteOutcome answer) {
        return switch (answer.result()) {
            case "CREATED" -> "created";
            case "UPDATED" -> "updated";
            case "UNCHANGED" -> "unchanged";
            case "REPEATED" -> "submitted already, and not run twice";
            case "PENDING" -> "stored, and not decided yet: it may still be refused";
            default -> dryRun ? "is valid (dry run)" : "accepted";
        };
    }
}
