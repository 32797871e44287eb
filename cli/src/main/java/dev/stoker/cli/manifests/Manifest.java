package dev.stoker.cli.manifests;

import dev.stoker.spec.Fault;
import dev.stoker.spec.ManifestText;
import org.jspecify.annotations.Nullable;

/**
 * One document, and where it came from.
 *
 * @param file as the user named it
 * @param numbered false for a manifest that stoker made itself, whose lines would mean nothing to the user
 */
public record Manifest(String file, ManifestText.Document document, boolean numbered) {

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
