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
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The mask that Stoker shows for a secret value never runs as one. It is refused, or a rerun puts the value back. */
public final class Masks {
    private static final String HOLDS = "holds " + Redactor.MARK + ", which only stands for a hidden value: ";
    private static final String UNMATCHED = HOLDS
            + "it is kept only where it was, and Stoker cannot tell which one this is. Undo the edits around it, or write the value itself";

    /** What is left of a mask that lost or gained a few characters at either end. */
    private static final Pattern DAMAGED = Pattern.compile("\\*\\(redact|\\*{4}redacted\\)");

    /** @param label its key, or the variable or option that names it */
    private record Masked(Field field, String label, String text) {}

    private final List<Masked> masked = new ArrayList<>();
    private final @Nullable Rerun rerun;
    private final Findings findings;

    /** Reports every mask that nothing will replace. */
    Masks(Node document, @Nullable Rerun rerun, Findings findings) {
        this.rerun = rerun;
        this.findings = findings;
        find(Field.root(document, findings), "");
        if (rerun == null || !rerun.keepsHidden()) {
            String cure = rerun == null
                    ? "write the value itself. Only a rerun of its application keeps it"
                    : "write the value itself. Hidden values are kept " + Rerun.WHO_KEEPS;
            masked.forEach(value -> value.field().fault(HOLDS + cure));
        }
    }

    /** For a document that is never rerun. */
    public static void refuse(Node document, Findings findings) {
        var unused = new Masks(document, null, findings);
    }

    /** An object's status, and kubectl's copy of an earlier manifest, may show masks and never run. */
    private void find(Field field, String label) {
        if (field.node() instanceof Node.Mapping mapping) {
            for (String key : mapping.entries().keySet()) {
                if (!key.equals(Envelope.LAST_APPLIED)
                        && !(key.equals("status") && field.path().isEmpty())) {
                    find(field.get(key), key.equals("value") ? mapping.text("name") : key);
                }
            }
        } else if (field.node() instanceof Node.Sequence) {
            String previous = "";
            for (Field item : field.items()) {
                find(item, previous);
                previous = item.node() instanceof Node.Scalar scalar ? scalar.text() : "";
            }
        } else if (field.node() instanceof Node.Scalar scalar && scalar.text().contains("redact")) {
            String rest = scalar.text().replace("*" + Redactor.MARK, "*(redact").replace(Redactor.MARK, " ");
            if (DAMAGED.matcher(rest).find()) {
                field.fault("holds a part of " + Redactor.MARK
                        + ", which stands for a hidden value: mend it, or write the value itself");
            } else if (scalar.text().contains(Redactor.MARK)) {
                masked.add(new Masked(field, label, scalar.text()));
            }
        }
    }

    /** No response shows uploaded files, so they are kept by the same rule as hidden values. */
    @Nullable
    Upload keptUpload() {
        Upload upload = rerun == null ? null : rerun.previous().workload().upload();
        if (rerun != null && upload != null && !rerun.keepsHidden()) {
            findings.fault(
                    "upload",
                    "the application's files are kept " + Rerun.WHO_KEEPS
                            + ": send your own with stoker apply --upload",
                    0);
        }
        return upload;
    }

    Reading restore(Reading reading) throws InvalidManifestException {
        if (rerun == null) {
            return reading;
        }
        HiddenValues hidden = new HiddenValues(rerun.previous(), reading.spec());
        hidden.unmatched().stream().distinct().limit(Findings.MOST).forEach(this::report);
        if (findings.hasFaults()) {
            throw findings.refusal(reading.spec().namespace(), reading.spec().name());
        }
        ApplicationSpec spec = hidden.restored();
        return new Reading(spec, reading.warnings(), reading.document(), null, false, reading.paths(), spec);
    }

    /** A spec no longer knows its fields, so they are found by their text. A setting's key ends in its field's. */
    private void report(HiddenValues.Unmatched value) {
        List<Masked> origins = masked.stream()
                .filter(one -> one.text().equals(Redactor.MARK)
                        ? !one.label().isEmpty() && value.name().endsWith(one.label())
                        : value.value().contains(one.text().strip()))
                .toList();
        origins.forEach(origin -> origin.field().fault(UNMATCHED));
        if (origins.isEmpty()) {
            findings.fault(Findings.brief(value.name()), (value.name().isEmpty() ? "a value " : "") + UNMATCHED, 0);
        }
    }
}
