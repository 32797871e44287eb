package dev.stoker.gc.lifecycle;

import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Upload;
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

    /**
     * A reading's spec, to compare with a stored one. Format version 1 stored only what a manifest stated, and an upgrade
     * must not make that manifest look changed, which would restart its application.
     */
    static ApplicationSpec comparableTo(ApplicationSpec stored, Reading reading) {
        boolean version1 = stored.workload().conventions() == null
                && reading.spec().workload().upload() == null;
        return asStored(version1 ? reading.statedSpec() : reading.spec());
    }

    /** What a receipt of format version 1 holds for this manifest. Those could have no upload. */
    static String digestInVersion1(Reading reading) {
        return digest(reading.spec().workload().upload() == null ? reading.statedSpec() : reading.spec());
    }

    static String digest(ApplicationSpec spec) {
        Upload upload = spec.workload().upload();
        Object content = spec;
        if (upload != null) {
            // The list of the files has their digests, and does not depend on how they were packed.
            ObjectNode tree = RecordJson.mapper().valueToTree(spec);
            tree.withObject("/workload/upload").remove("zip");
            content = tree;
        }
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(SORTED.writeValueAsBytes(content)));
        } catch (IOException | NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
