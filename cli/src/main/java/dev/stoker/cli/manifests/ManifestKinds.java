package dev.stoker.cli.manifests;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.document.Documents;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Spelling;
import dev.stoker.spec.draft.Envelope;
import java.util.List;

/** Tells which of Stoker's kinds a document is meant to be. A near miss counts, so that it is refused and not skipped. */
final class ManifestKinds {
    private static final String SCHEDULE = "ScheduledSparkApplication";
    private static final String QUEUE = "SparkQueue";
    private static final String QUEUE_GROUP = "stoker.dev/";

    private ManifestKinds() {}

    /** Whatever is neither a schedule nor a queue is left to the reader of applications, which explains it. */
    static ObjectKind of(String text) {
        List<Node> documents;
        try {
            documents = Documents.parse(text, new Findings());
        } catch (InvalidManifestException broken) {
            return ObjectKind.APPLICATION;
        }
        if (documents.size() != 1 || !(documents.get(0) instanceof Node.Mapping root)) {
            return ObjectKind.APPLICATION;
        }
        String kind = root.text("kind");
        if (kind.equalsIgnoreCase(SCHEDULE) || Spelling.isSlip(kind, SCHEDULE)) {
            return ObjectKind.SCHEDULE;
        }
        boolean queue = kind.equalsIgnoreCase(QUEUE)
                || (Envelope.inGroup(root, QUEUE_GROUP) && !kind.equalsIgnoreCase(Envelope.KIND));
        return queue ? ObjectKind.QUEUE : ObjectKind.APPLICATION;
    }
}
