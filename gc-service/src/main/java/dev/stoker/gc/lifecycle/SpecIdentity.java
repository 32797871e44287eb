package dev.stoker.gc.lifecycle;

import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.ApplicationSpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Tells whether two specs are the same, however their pod templates were written down. */
final class SpecIdentity {
    private static final ObjectWriter SORTED =
            RecordJson.mapper().writer().with(JsonNodeFeature.WRITE_PROPERTIES_SORTED);

    private SpecIdentity() {}

    /** The spec as it would read back from the store. JSON trees tell a long 1 from an int 1, and JSON does not. */
    static ApplicationSpec asStored(ApplicationSpec spec) {
        try {
            return RecordJson.mapper().readValue(RecordJson.write(spec), ApplicationSpec.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String digest(ApplicationSpec spec) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(SORTED.writeValueAsBytes(spec)));
        } catch (IOException | NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
