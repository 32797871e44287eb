package dev.stoker.engine;

import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.spec.Fault;
import dev.stoker.spec.kubernetes.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes a request id, and an idempotency key, act once under an object's key. */
public final class Idempotency {
    private static final String REQUEST = "request/";
    private static final String KEY = "key/";
    private static final Fault OTHER_MANIFEST = new Fault(
            "",
            "The idempotency key was first used with a different manifest, and this one was not run. Use a new key to run it.",
            null);

    private Idempotency() {}

    static Answer byRequestId(Transaction tx, Sender sender, Supplier<Answer> act) {
        String id = REQUEST + sender.requestId() + (sender.writtenAt() == null ? "" : "#" + sender.writtenAt());
        Receipt.Answered first = tx.receipt(id) instanceof Receipt.Answered found ? found : underBarePlace(tx, sender);
        if (first != null) {
            return repeat(first, List.of());
        }
        Answer answer = act.get();
        keep(tx, id, answer, null);
        return answer;
    }

    /**
     * A conflict does not use up the key.
     *
     * @param digest of the manifest
     * @param sameManifest knows the manifest in a receipt that has another digest, as those of earlier releases do
     * @param warnings about the manifest, which a repeat gets again
     */
    public static Answer byKey(
            Transaction tx,
            String key,
            String digest,
            Predicate<Receipt.Answered> sameManifest,
            List<Fault> warnings,
            Supplier<Answer> act) {
        if (tx.receipt(KEY + key) instanceof Receipt.Answered first) {
            return repeat(
                    first,
                    digest.equals(first.digest()) || sameManifest.test(first) ? warnings : List.of(OTHER_MANIFEST));
        }
        Answer answer = act.get().withWarnings(warnings);
        if (answer.result() != Result.CONFLICT) {
            keep(tx, KEY + key, answer, digest);
        }
        return answer;
    }

    /** The SHA-256 of a value's JSON, with the fields of trees sorted. */
    public static String digest(Object content) {
        try {
            byte[] json = RecordJson.mapper()
                    .writer()
                    .with(JsonNodeFeature.WRITE_PROPERTIES_SORTED)
                    .writeValueAsBytes(content);
            return HexFormat.of().formatHex(Names.sha256().digest(json));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Earlier releases kept a receipt under the bare place. One from before the record was written is another record's. */
    private static Receipt.@Nullable Answered underBarePlace(Transaction tx, Sender sender) {
        Long writtenAt = sender.writtenAt();
        return writtenAt != null
                        && tx.receipt(REQUEST + sender.requestId()) instanceof Receipt.Answered bare
                        && bare.expiresAt().minus(Receipt.LIFETIME).toEpochMilli() >= writtenAt
                ? bare
                : null;
    }

    /** A refusal stays a refusal; anything else is not done again. */
    private static Answer repeat(Receipt.Answered first, List<Fault> warnings) {
        Answer answer = new Answer(first.result(), first.message(), first.uid(), warnings);
        return answer.refuses() ? answer : new Answer(Result.REPEATED, first.message(), first.uid(), warnings);
    }

    private static void keep(Transaction tx, String id, Answer answer, @Nullable String digest) {
        tx.keep(
                id,
                new Receipt.Answered(
                        answer.result(),
                        answer.message(),
                        answer.uid(),
                        digest,
                        tx.now().plus(Receipt.LIFETIME)));
    }
}
