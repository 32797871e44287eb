package dev.stoker.cli.manifests;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ManifestText;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One document, and where it came from.
 *
 * @param file as the user named it
 * @param numbered false for a manifest that stoker made itself, whose lines would mean nothing to the user
 * @param unreadable why it cannot be sent at all
 * @param origins where each line came from, if the document was rewritten; else empty
 * @param ownWarnings found on this machine, where no reader of the document can find them; by the user's lines
 */
public record Manifest(
        String file,
        ObjectKind kind,
        ManifestText.Document document,
        boolean numbered,
        @Nullable String unreadable,
        List<Origin> origins,
        List<Fault> ownWarnings) {

    /**
     * Where a line of a rewritten document came from.
     *
     * @param line of the user's document
     * @param flag the option that gave it, if the user's document did not
     */
    public record Origin(int line, @Nullable String flag) {}

    public Manifest(String file, ManifestText.Document document, boolean numbered) {
        this(file, ManifestKinds.of(document.text()), document, numbered, null, List.of(), List.of());
    }

    static Manifest unreadable(String file, String why) {
        return new Manifest(
                file, ObjectKind.APPLICATION, new ManifestText.Document("", 1, null), false, why, List.of(), List.of());
    }

    public Manifest refused(String why) {
        return new Manifest(file, kind, document, numbered, why, origins, ownWarnings);
    }

    Manifest rewritten(String text, List<Origin> lines) {
        return new Manifest(
                file,
                kind,
                new ManifestText.Document(text, document.firstLine(), null),
                numbered,
                unreadable,
                lines,
                ownWarnings);
    }

    public Manifest withWarnings(List<Fault> more) {
        List<Fault> all = Stream.concat(ownWarnings.stream(), more.stream()).toList();
        return new Manifest(file, kind, document, numbered, unreadable, origins, all);
    }

    /** Reads an application as a server with the default settings does. The seed of a made-up name is its place, so it is always the same. */
    public Reading read(@Nullable String namespace, Map<String, String> variables) throws InvalidManifestException {
        requireSendable();
        return new ManifestReader(ReaderSettings.DEFAULT)
                .read(text().getBytes(UTF_8), new ReadOptions(namespace, variables, null, place()));
    }

    /** The same for a schedule or a queue. */
    public ObjectPreview preview(@Nullable String namespace, Map<String, String> variables, Instant now)
            throws InvalidManifestException {
        requireSendable();
        return ObjectPreview.of(kind, text(), new ReadOptions(namespace, variables, null, place()), now);
    }

    /** A server hangs up on a body that is far too large, which would look like a fault of the network. */
    public void requireSendable() throws InvalidManifestException {
        String fault = unreadable;
        if (fault == null && text().getBytes(UTF_8).length > ManifestReader.MAX_BYTES) {
            fault = "the manifest is larger than " + ManifestReader.MAX_BYTES / 1024
                    + " KiB. Move bulky data into a ConfigMap or a file.";
        }
        if (fault != null) {
            throw new InvalidManifestException(List.of(new Fault("", fault, null)), false, null, null);
        }
    }

    public String text() {
        return document.text();
    }

    /** Kind and name of a Kubernetes object that Stoker does not serve. */
    public @Nullable String otherKind() {
        return kind == ObjectKind.APPLICATION ? document.otherKind() : null;
    }

    /** The warning for such a document. */
    public String skipped() {
        return place() + ": skipped " + otherKind() + ": create it with kubectl";
    }

    /** {@code file:line} of the document's start, as editors and CI systems read it. */
    public String place() {
        return at(document.firstLine());
    }

    /** What a reader said of the text that it got, and the own warnings, in the order of the file's lines. */
    public List<Finding> findings(List<Fault> errors, List<Fault> warnings) {
        return Stream.of(
                        errors.stream().map(fault -> finding(asWritten(fault), true)),
                        ownWarnings.stream().map(fault -> finding(fault, false)),
                        warnings.stream().map(fault -> finding(asWritten(fault), false)))
                .flatMap(some -> some)
                .distinct()
                .sorted(Comparator.comparingInt(Finding::line))
                .toList();
    }

    private Fault asWritten(Fault fault) {
        Integer line = fault.line();
        if (line == null || origins.isEmpty()) {
            return fault;
        }
        Origin origin = origins.get(Math.max(0, Math.min(line, origins.size()) - 1));
        return new Fault(Objects.requireNonNullElse(origin.flag(), fault.field()), fault.message(), origin.line());
    }

    /** A fault without a line is put at the document's first. */
    private Finding finding(Fault fault, boolean fatal) {
        int line = document.firstLine() + (fault.line() == null ? 0 : fault.line() - 1);
        return new Finding(fatal, file, line, at(line), new Fault(fault.field(), fault.message(), null));
    }

    private String at(int line) {
        return numbered ? file + ":" + line : file;
    }
}
