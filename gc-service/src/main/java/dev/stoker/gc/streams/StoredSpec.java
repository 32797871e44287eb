package dev.stoker.gc.streams;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.ApplicationSpec;
import java.io.IOException;

/**
 * A spec's form in its store: what the manifest states, and in the field {@code adjusted} the spec that runs.
 *
 * <p>Format version 1 reads only the first, and restarts an application whose manifest it reads as anything else. So
 * after a rollback it must find what it would have stored itself. Where it stores a spec, the field is gone.
 */
final class StoredSpec {
    private static final String ADJUSTED = "adjusted";

    /** A larger spec is stored once, since two of it might not fit into a record. */
    private static final int MOST_BYTES_TWICE = 1 << 20;

    private StoredSpec() {}

    static byte[] write(ApplicationSpec spec, ApplicationSpec stated) {
        byte[] alone = RecordJson.write(spec);
        // Version 1 knows no uploads, and could not run the stated spec of one.
        if (alone.length > MOST_BYTES_TWICE || spec.workload().upload() != null) {
            return alone;
        }
        ObjectNode both = RecordJson.mapper().valueToTree(stated);
        return RecordJson.write(both.putPOJO(ADJUSTED, spec));
    }

    static ApplicationSpec read(byte[] json) {
        try {
            JsonNode stored = RecordJson.mapper().readTree(json);
            return RecordJson.mapper()
                    .treeToValue(stored.has(ADJUSTED) ? stored.get(ADJUSTED) : stored, ApplicationSpec.class);
        } catch (IOException e) {
            // Not the cause: Jackson's message may quote a secret value.
            throw new IllegalStateException(
                    "A stored ApplicationSpec cannot be read: " + e.getClass().getSimpleName());
        }
    }
}
