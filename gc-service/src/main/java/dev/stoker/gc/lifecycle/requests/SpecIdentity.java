package dev.stoker.gc.lifecycle.requests;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.Idempotency;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Upload;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Compares specs where no {@link Fingerprint} is stored: for the applications and receipts of earlier releases. */
public final class SpecIdentity {
    private static final String IMAGE = "spark.kubernetes.container.image";

    private SpecIdentity() {}

    /** The spec as it would read back from the store. JSON trees tell a long 1 from an int 1, and JSON does not. */
    public static ApplicationSpec asStored(ApplicationSpec spec) {
        return read(spec);
    }

    /**
     * A reading's spec, to compare with a stored one. Format version 1 stored only what a manifest stated, and an upgrade
     * must not make that manifest look changed, which would restart its application. Nor must the server's image, so a
     * manifest that names none is taken to have named none then.
     */
    public static ApplicationSpec comparableTo(ApplicationSpec stored, Reading reading) {
        boolean version1 = stored.workload().conventions() == null
                && reading.spec().workload().upload() == null;
        ObjectNode next = RecordJson.mapper().valueToTree(version1 ? reading.statedSpec() : reading.spec());
        String storedImage = stored.workload().conf().get(IMAGE);
        if (storedImage != null && hasServersImage(reading)) {
            next.withObject("/workload/conf").put(IMAGE, storedImage);
            // The version that runs follows from that image, where the stated one does not fit it.
            String version = stored.workload().sparkVersion();
            if (Objects.equals(version, reading.statedSpec().workload().sparkVersion())) {
                next.withObject("/workload").put("sparkVersion", version);
            }
        }
        return read(next);
    }

    /** What a receipt of format version 1 holds for this manifest. Those could have no upload. */
    public static String digestInVersion1(Reading reading) {
        return digest(reading.spec().workload().upload() == null ? reading.statedSpec() : reading.spec());
    }

    public static String digest(ApplicationSpec spec) {
        Upload upload = spec.workload().upload();
        Object content = spec;
        if (upload != null) {
            // The list of the files has their digests, and does not depend on how they were packed.
            ObjectNode tree = RecordJson.mapper().valueToTree(spec);
            tree.withObject("/workload/upload").remove("zip");
            content = tree;
        }
        return Idempotency.digest(content);
    }

    private static boolean hasServersImage(Reading reading) {
        String image = reading.spec().workload().conf().get(IMAGE);
        String written = reading.document().toString();
        return image != null && !written.contains(image) && !written.contains("{{SPARK_VERSION}}");
    }

    private static ApplicationSpec read(Object spec) {
        try {
            return RecordJson.mapper().readValue(RecordJson.write(spec), ApplicationSpec.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
