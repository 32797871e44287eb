package dev.stoker.spec.draft;

import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Rerun;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.kubernetes.Names;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An application's namespace, name and idempotency key. A name that is made up depends only on the namespace and the
 * key, or else the request's seed, so every reader of a request and every repeat of it arrive at the same one.
 */
public final class Identity {
    private static final int KEY_LENGTH = 64;
    private static final int SUFFIX_LENGTH = 10;
    /** Without vowels, as in Kubernetes, so that no suffix spells a word. */
    private static final String SUFFIX_LETTERS = "bcdfghjklmnpqrstvwxz2456789";

    private final ReadOptions options;
    private final ReaderSettings server;
    private final Findings findings;
    private final @Nullable Rerun rerun;
    private @Nullable String namespace;
    private @Nullable String name;
    private @Nullable String key;
    private boolean generated;

    Identity(ReadOptions options, ReaderSettings server, Findings findings) {
        this.options = options;
        this.server = server;
        this.findings = findings;
        this.rerun = options.rerun();
    }

    /** Settles the namespace: the manifest's, else the request's, else {@code default}. */
    public void readNamespace(@Nullable Field field) {
        String written = field == null ? null : field.word();
        String requested = options.namespace();
        String chosen = written != null ? written : requested == null || requested.isBlank() ? "default" : requested;
        Field origin = written == null ? null : field;
        Consumer<String> refuse = origin == null ? fault -> findings.fault("namespace", fault, 0) : origin::fault;
        String rule = "a namespace of at most 63 lower-case letters, digits and '-'";
        if (Names.isDnsLabel(chosen)) {
            namespace = chosen;
            if (rerun != null && !chosen.equals(rerun.previous().namespace())) {
                refuse.accept(stays("namespace", rerun.previous().namespace()));
            }
            if (!server.namespaces().isEmpty() && !server.namespaces().contains(chosen)) {
                refuse.accept("this Stoker runs no applications in the namespace \"" + chosen
                        + "\": use one that is in its setting stoker.namespaces");
            }
        } else if (origin != null) {
            origin.unexpected(rule);
        } else {
            refuse.accept("expected " + rule + ", found \"" + Findings.brief(chosen) + "\"");
        }
    }

    /** Settles the idempotency key: the request's, else the manifest's. */
    public void readKey(Field field) {
        String written = field.word();
        String requested = options.idempotencyKey();
        String tooLong = "an idempotency key has at most " + KEY_LENGTH + " characters";
        if (written != null && written.length() > KEY_LENGTH) {
            field.fault(tooLong);
        }
        key = requested == null || requested.isBlank() ? written : requested.strip();
        if (key != null && !key.equals(written)) {
            if (key.length() > KEY_LENGTH) {
                findings.fault("idempotencyKey", tooLong, 0);
            }
            field.ignored("the request has an idempotency key of its own");
        }
    }

    /** Takes the name from a field. */
    public void readName(Field field) {
        accept(Objects.requireNonNullElse(field.word(), ""), field);
        if (rerun != null && name != null && !name.equals(rerun.previous().name())) {
            field.fault(stays("name", rerun.previous().name()));
        }
    }

    /** Makes up a name that starts with a prefix. Call it after the namespace and the key are settled. */
    public void generateName(String prefix, Field origin) {
        StringBuilder made =
                new StringBuilder(prefix.substring(0, Math.min(prefix.length(), Names.LABEL_LENGTH - SUFFIX_LENGTH)));
        byte[] digest = digest();
        for (int i = 0; i < SUFFIX_LENGTH; i++) {
            made.append(SUFFIX_LETTERS.charAt(Byte.toUnsignedInt(digest[i]) % SUFFIX_LETTERS.length()));
        }
        generated = true;
        accept(rerun == null ? made.toString() : rerun.previous().name(), origin);
    }

    /** Makes up a name in the form of a UUID. Call it after the namespace and the key are settled. */
    public void generateId() {
        ByteBuffer bits = ByteBuffer.wrap(digest());
        long version4 = (bits.getLong() & ~0xF000L) | 0x4000L;
        long variant = (bits.getLong() >>> 2) | Long.MIN_VALUE;
        generated = true;
        name = rerun == null
                ? new UUID(version4, variant).toString()
                : rerun.previous().name();
    }

    private static String stays(String what, String value) {
        return "a rerun keeps the " + what + " " + value + ": for another, submit the manifest as a new application";
    }

    private void accept(String candidate, Field origin) {
        if (candidate.length() <= Names.LABEL_LENGTH && Names.isObjectName(candidate)) {
            name = candidate;
        } else {
            origin.unexpected(Names.rule(Names.LABEL_LENGTH));
        }
    }

    private byte[] digest() {
        return Names.digest(namespace + (key == null ? "/seed/" + options.nameSeed() : "/key/" + key));
    }

    /** The namespace; absent if it is not a valid one. */
    public @Nullable String namespace() {
        return namespace;
    }

    /** The name; absent if it is not a valid one. */
    public @Nullable String name() {
        return name;
    }

    @Nullable
    String key() {
        return key;
    }

    boolean generated() {
        return generated;
    }
}
