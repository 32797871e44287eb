package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.redaction.Redactor;
import dev.stoker.spec.redaction.SecretSigns;
import java.util.Collection;
import java.util.Set;

/** Finds the secret values of an application by their looks, and keeps them out of what Stoker shows. */
public final class Secrets {
    /** What stands in place of a secret value. */
    public static final String REDACTED = "*********(redacted)";
    /** Shorter values turn up in any text by chance, where replacing them would garble it and give them away. */
    private static final int SHORTEST = 4;

    private Secrets() {}

    /** Whether a setting or variable looks secret by its name, or holds something that does, such as a URL's password. */
    public static boolean isSecret(String key, String value) {
        return !SecretSigns.secretPart(key, value).isEmpty();
    }

    /** The spec with its secret values replaced. */
    public static ApplicationSpec redact(ApplicationSpec spec) {
        return new Redactor(REDACTED).spec(spec);
    }

    /** A copy of a manifest, or of any part of one, with its secret values replaced. */
    public static JsonNode redact(JsonNode manifest) {
        return new Redactor(REDACTED).tree(manifest);
    }

    /** The values that {@link #redact(ApplicationSpec)} replaces. */
    public static Set<String> valuesOf(ApplicationSpec spec) {
        Redactor redactor = new Redactor(REDACTED);
        redactor.spec(spec);
        return redactor.found();
    }

    /** The secret values that reach the pods. */
    public static Set<String> valuesOf(Workload workload) {
        Redactor redactor = new Redactor(REDACTED);
        redactor.workload(workload);
        return redactor.found();
    }

    /** A message or a log with the given values replaced, wherever they stand. */
    public static String scrub(String text, Collection<String> values) {
        if (values.isEmpty()) {
            return text;
        }
        return Redactor.replace(
                text,
                values.stream().filter(value -> value.length() >= SHORTEST).toList(),
                REDACTED);
    }
}
