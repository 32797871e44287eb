package dev.stoker.cli.manifests;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ManifestText;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One document, and where it came from.
 *
 * @param file as the user named it
 * @param numbered false for a manifest that stoker made itself, whose lines would mean nothing to the user
 * @param unreadable why the file could not be read; the document is then empty
 */
public record Manifest(
        String file,
        ManifestText.Document document,
        boolean numbered,
        @Nullable String unreadable) {
    public Manifest(String file, ManifestText.Document document, boolean numbered) {
        this(file, document, numbered, null);
    }

    static Manifest unreadable(String file, String why) {
        return new Manifest(file, new ManifestText.Document("", 1, null), false, why);
    }

    /** Reads it as a server with the default settings does. The seed of a made-up name is its place, so it is always the same. */
    public Reading read(@Nullable String namespace, Map<String, String> variables) throws InvalidManifestException {
        requireSendable();
        return new ManifestReader(ReaderSettings.DEFAULT)
                .read(text().getBytes(UTF_8), new ReadOptions(namespace, variables, null, place()));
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

    /** Kind and name of a Kubernetes object that is no application. */
    public @Nullable String otherKind() {
        return document.otherKind();
    }

    /** The warning for a document that is no application. */
    public String skipped() {
        return place() + ": skipped " + otherKind() + ": create it with kubectl";
    }

    /** {@code file:line} of the document's start, as editors and CI systems read it. */
    public String place() {
        return at(document.firstLine());
    }

    public String place(Fault fault) {
        return at(line(fault));
    }

    /** {@code file:line: field: message}. */
    public String describe(Fault fault) {
        return place(fault) + ": " + fault.describe();
    }

    /** The fault's line in the file; the document's first where it has none. */
    public int line(Fault fault) {
        return document.firstLine() + (fault.line() == null ? 0 : fault.line() - 1);
    }

    private String at(int line) {
        return numbered ? file + ":" + line : file;
    }
}
