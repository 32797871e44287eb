package dev.stoker.spec.draft;

import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Rerun;
import dev.stoker.spec.Upload;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.redaction.HiddenValues;
import dev.stoker.spec.redaction.Redactor;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The mask that Stoker shows for a secret value never runs as one. It is refused, or a rerun puts the value back. */
final class Masks {
    private static final String MASK = "holds " + Redactor.MARK + ", which only stands for a hidden value: ";

    private Masks() {}

    /** Reports every mask that nothing will replace. */
    static void check(Node document, @Nullable Rerun rerun, Findings findings) {
        if (rerun != null && rerun.keepsHidden()) {
            return;
        }
        String cure = rerun == null
                ? "write the value itself, or keep it with \"Edit and rerun\" in the dashboard"
                : "write the value itself. Hidden values are kept " + Rerun.WHO_KEEPS;
        refuse(Field.root(document, findings), cure);
    }

    /** An object's status, and kubectl's copy of an earlier manifest, may show masks and never run. */
    private static void refuse(Field field, String cure) {
        if (field.node() instanceof Node.Mapping mapping) {
            mapping.entries().keySet().stream()
                    .filter(key -> !key.equals(Envelope.LAST_APPLIED)
                            && !(key.equals("status") && field.path().isEmpty()))
                    .forEach(key -> refuse(field.get(key), cure));
        } else if (field.node() instanceof Node.Sequence) {
            field.items().forEach(item -> refuse(item, cure));
        } else if (field.node() instanceof Node.Scalar scalar && scalar.text().contains(Redactor.MARK)) {
            field.fault(MASK + cure);
        }
    }

    /** No response shows uploaded files, so they are kept by the same rule as hidden values. */
    static @Nullable Upload keptUpload(Rerun rerun, Findings findings) {
        Upload upload = rerun.previous().workload().upload();
        if (upload != null && !rerun.keepsHidden()) {
            findings.fault(
                    "upload",
                    "the application's files are kept " + Rerun.WHO_KEEPS
                            + ": send your own with stoker apply --upload",
                    0);
        }
        return upload;
    }

    static Reading restore(Reading masked, Rerun rerun, Findings findings) throws InvalidManifestException {
        HiddenValues hidden = new HiddenValues(rerun.previous(), masked.spec());
        Set<String> unmatched = new TreeSet<>(hidden.unmatched());
        for (String name : unmatched) {
            findings.fault(
                    Findings.brief(name),
                    (name.isEmpty() ? "a value " : "") + MASK
                            + "it is kept only where it was, under the same name. Put it back, or write the value itself",
                    0);
        }
        if (!unmatched.isEmpty()) {
            throw findings.refusal(masked.spec().namespace(), masked.spec().name());
        }
        ApplicationSpec spec = hidden.restored();
        return new Reading(spec, masked.warnings(), masked.document(), null, false, masked.paths(), spec);
    }
}
