package dev.stoker.gc.lifecycle.context;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.StoreReader;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.ApplicationSpec;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A spec's form in its store: what the manifest states, in the field {@code adjusted} the spec that runs, and in
 * {@code submittedBy} who sent it.
 *
 * <p>Format version 1 reads only the first, and restarts an application whose manifest it reads as anything else. So
 * after a rollback it must find what it would have stored itself. Where it stores a spec, both fields are gone.
 */
public final class StoredSpec {
    private static final String ADJUSTED = "adjusted";
    private static final String SUBMITTED_BY = "submittedBy";

    /** A larger spec is stored once, since two of it might not fit into a record. */
    private static final int MOST_BYTES_TWICE = 1 << 20;

    private StoredSpec() {}

    static Object of(ApplicationSpec spec, ApplicationSpec stated, @Nullable String submittedBy) {
        // Version 1 knows no uploads, and could not run the stated spec of one.
        boolean once = RecordJson.write(spec).length > MOST_BYTES_TWICE
                || spec.workload().upload() != null;
        ObjectNode stored = RecordJson.mapper().valueToTree(once ? spec : stated);
        if (submittedBy != null) {
            stored.put(SUBMITTED_BY, submittedBy);
        }
        return once ? stored : stored.putPOJO(ADJUSTED, spec);
    }

    static @Nullable String submittedBy(JsonNode stored) {
        return stored.path(SUBMITTED_BY).textValue();
    }

    public static ApplicationSpec read(JsonNode stored) {
        byte[] json = RecordJson.write(stored.has(ADJUSTED) ? stored.get(ADJUSTED) : stored);
        return Objects.requireNonNull(StoreReader.parse(json, ApplicationSpec.class));
    }
}
