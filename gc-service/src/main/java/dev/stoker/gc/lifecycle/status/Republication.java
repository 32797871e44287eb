package dev.stoker.gc.lifecycle.status;

import dev.stoker.engine.Output;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** What to publish again about one application after topics were lost. It decides nothing anew. */
public final class Republication {
    private Republication() {}

    public static List<Output> of(Application app, Supplier<ApplicationSpec> spec, Set<Topic> lost) {
        ApplicationKey key = app.definition().key();
        List<Output> outputs = new ArrayList<>();
        if (lost.contains(Topic.STATUS)) {
            outputs.add(new Output(Topic.STATUS, key.toString(), StatusDocument.of(app)));
        }
        if (lost.contains(Topic.SPECS)) {
            // The user's own document was on that topic alone.
            PublishedSpec published = new PublishedSpec(
                    key.namespace(),
                    key.name(),
                    app.definition().uid(),
                    Secrets.redact(spec.get()),
                    RecordJson.mapper().createObjectNode());
            outputs.add(new Output(Topic.SPECS, key.toString(), published));
        }
        Run run = app.run();
        if (run != null && !run.removed() && repeatsOrder(run, lost)) {
            DriverOrder order = Orders.of(app, spec);
            outputs.add(new Output(
                    Topic.DRIVERS,
                    key.toString(),
                    order instanceof RunDriver launch && run.pod().made() == null ? launch.askingForReport() : order));
        }
        return outputs;
    }

    /**
     * The submitter answers an order each time, and writes the launch for a pod that the order names. Without the
     * launches, an order that names no pod is not repeated: it could create one that has already run.
     */
    private static boolean repeatsOrder(Run run, Set<Topic> lost) {
        boolean running = run.order() == Run.Order.RUN;
        if (lost.contains(Topic.DRIVERS)) {
            return true;
        }
        if (running && lost.contains(Topic.LAUNCHES)) {
            return run.pod().uid() != null;
        }
        boolean unanswered = running ? run.pod().made() == null : !run.order().before(Run.Order.REMOVE);
        return unanswered && (lost.contains(Topic.DRIVER_STATUS) || lost.contains(Topic.REKEYED));
    }
}
