package dev.stoker.spec.draft;

import dev.stoker.spec.Format;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;

/** One family of manifests. It says what its fields mean; {@link Draft} checks what all families share. */
public interface ManifestFormat {

    Format format();

    /** Whether the document is meant for this format, even if it is of a kind or version that will be refused. */
    boolean claims(Node.Mapping document);

    /** Fills in the draft, reporting what is wrong through the fields. False if the rest is not worth checking. */
    boolean read(Field document, Draft draft);
}
