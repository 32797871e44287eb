package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.redaction.Redactor;
import dev.stoker.spec.redaction.Scrubber;
import dev.stoker.spec.redaction.SecretSigns;
import java.util.Collection;
import java.util.Map;
import java.util.Set;

/** Finds the secret values of an application by their looks, and keeps them out of what Stoker shows. */
public final class Secrets {
    /** What stands in place of a secret value. */
    public static final String REDACTED = Redactor.MARK;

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

    /** The secret values among some settings. */
    public static Set<String> valuesOf(Map<String, String> settings) {
        Redactor redactor = new Redactor(REDACTED);
        redactor.map(settings);
        return redactor.found();
    }

    /** Short for {@link Scrubber#message}. */
    public static String scrub(String text, Collection<String> values) {
        return new Scrubber(values).message(text);
    }
}
