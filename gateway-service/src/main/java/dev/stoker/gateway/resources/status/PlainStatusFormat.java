package dev.stoker.gateway.resources.status;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueueStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The status of a kind that has no operator to follow: the kind's own fields, its {@code warnings}, and any {@code refusal}. */
public final class PlainStatusFormat {
    private PlainStatusFormat() {}

    /** @param stored absent where gc has taken no generation of the object */
    public static ObjectNode of(@Nullable ObjectStatus stored, @Nullable TerminalStatus refusal) {
        ObjectNode status = JsonNodeFactory.instance.objectNode();
        if (stored != null) {
            if (stored.status() instanceof ObjectNode own) {
                status.setAll(own.deepCopy());
            }
            if (stored.kind().equals(QueueStatus.KIND)) {
                // A reader of queues need not be a reader of applications.
                status.remove("next");
                status.set("usage", StatusJson.tree(QueueColumns.of(QueueStatus.of(stored))));
            }
            putWarnings(status, stored.warnings());
        }
        if (refusal != null) {
            putWarnings(
                    status.putObject("refusal")
                            .put("reason", refusal.type().reason())
                            .put("message", refusal.message()),
                    refusal.warnings());
        }
        return status;
    }

    private static void putWarnings(ObjectNode holder, List<String> warnings) {
        if (!warnings.isEmpty()) {
            warnings.forEach(holder.putArray("warnings")::add);
        }
    }
}
