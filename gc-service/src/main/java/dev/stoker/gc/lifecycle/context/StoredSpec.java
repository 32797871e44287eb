package dev.stoker.gc.lifecycle.context;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.StoreReader;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.ApplicationSpec;
import java.util.Objects;

/**
 * A spec's form in its store: what the manifest states, and in the field {@code adjusted} the spec that runs.
 *
 * <p>Format version 1 reads only the first, and restarts an application whose manifest it reads as anything else. So
 * after a rollback it must find what it would have stored itself. Where it stores a spec, the field is gone.
 */
public final class StoredSpec {
    private static final String ADJUSTED = "adjusted";

    /** A larger spec is stored once, since two of it might not fit into a record. */
    private static final int MOST_BYTES_TWICE = 1 << 20;

    private StoredSpec() {}

    static Object of(ApplicationSpec spec, ApplicationSpec stated) {
        // Version 1 knows no uploads, and could not run the stated spec of one.
        if (RecordJson.write(spec).length > MOST_BYTES_TWICE || spec.workload().upload() != null) {
            return spec;
        }
        ObjectNode both = RecordJson.mapper().valueToTree(stated);
        return both.putPOJO(ADJUSTED, spec);
    }

    public static ApplicationSpec read(JsonNode stored) {
        byte[] json = RecordJson.write(stored.has(ADJUSTED) ? stored.get(ADJUSTED) : stored);
        return Objects.requireNonNull(StoreReader.parse(json, ApplicationSpec.class));
    }
}
