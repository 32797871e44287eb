package dev.stoker.spec.redaction;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Workload;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One walk over a spec or a manifest, which replaces the secret values and remembers them. */
public final class Redactor {
    /** What stands in place of a secret value. */
    public static final String MARK = "*********(redacted)";

    private final String mark;
    private final Set<String> found = new HashSet<>();
    private final NamedValues values = new NamedValues((part, name, value) -> value(name, value));

    public Redactor(String mark) {
        this.mark = mark;
    }

    /** The values replaced so far. */
    public Set<String> found() {
        return Set.copyOf(found);
    }

    public ApplicationSpec spec(ApplicationSpec spec) {
        ApplicationSpec shown = values.spec(spec);
        return shown.withWorkload(withoutFiles(shown.workload()));
    }

    public Workload workload(Workload workload) {
        return withoutFiles(values.workload(workload));
    }

    private static Workload withoutFiles(Workload workload) {
        return workload.withUpload(
                workload.upload() == null ? null : workload.upload().withoutContent());
    }

    public JsonNode tree(JsonNode node) {
        return values.tree(node);
    }

    public Map<String, String> map(Map<String, String> settings) {
        return values.map(settings);
    }

    /** The text with every stretch that one of the values covers replaced, also where they overlap. */
    public static String replace(String text, List<String> values, String mark) {
        return replace(text, covered(text, values), mark);
    }

    /** The characters of a text that belong to one of the values. */
    static BitSet covered(String text, List<String> values) {
        BitSet secret = new BitSet();
        for (String value : values) {
            for (int at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + value.length())) {
                secret.set(at, at + value.length());
            }
        }
        return secret;
    }

    /** The text with one mark for each stretch of secret characters. */
    static String replace(String text, BitSet secret, String mark) {
        StringBuilder result = new StringBuilder();
        int from = 0;
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(from)) {
            result.append(text, from, at).append(mark);
            from = secret.nextClearBit(at);
        }
        return result.append(text, from, text.length()).toString();
    }

    private String value(String name, String value) {
        BitSet secret = SecretSigns.secretPart(name, value);
        if (secret.isEmpty()) {
            return value;
        }
        remember(value, secret);
        // A log may show the password alone, out of a connection string that is secret as a whole.
        BitSet inner = new BitSet(0);
        SecretSigns.markEmbedded(value, inner);
        remember(value, inner);
        return replace(value, secret, mark);
    }

    private void remember(String value, BitSet secret) {
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(secret.nextClearBit(at))) {
            found.add(value.substring(at, secret.nextClearBit(at)));
        }
    }
}
