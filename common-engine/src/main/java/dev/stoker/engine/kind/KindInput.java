package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Input;
import dev.stoker.engine.Sender;
import dev.stoker.events.ObjectKey;
import dev.stoker.spec.Fault;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The commands that every registered kind takes. */
sealed interface KindInput extends Input.Command {
    /**
     * @param freshUid the uid, should this make a new object that no custom resource owns
     * @param takenOver as in {@link Trigger.SpecApplied}
     */
    record Apply(
            Sender sender,
            boolean mayUpdate,
            KindManifest manifest,
            List<Fault> warnings,
            @Nullable String idempotencyKey,
            String freshUid,
            JsonNode takenOver)
            implements KindInput {
        @Override
        public ObjectKey key() {
            return manifest.key();
        }
    }

    record Act(Sender sender, ObjectKey key, String action, Map<String, String> parameters) implements KindInput {}
}
