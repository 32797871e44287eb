package dev.stoker.gc.lifecycle.status;

import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.ResourceRef;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.RetryCounts;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.spec.ApplicationSpec;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the drivers topic holds for an application. */
public final class Orders {
    private Orders() {}

    /** Absent where it has no driver and is to get none. */
    public static @Nullable DriverOrder of(Application app, Supplier<ApplicationSpec> spec) {
        Run run = app.run();
        if (run == null) {
            return null;
        }
        ResourceRef owner = app.definition().resource();
        boolean retry = owner != null && !app.retryCounts().equals(RetryCounts.ZERO);
        String podUid = run.pod().uid();
        return switch (run.order()) {
            case RUN -> new RunDriver(run.id(), spec.get().workload(), run.running(), podUid, owner, retry);
            case KEEP -> new KeepDriver(run.id(), run.podName(), false);
            case KEEP_WITHOUT_EXECUTORS -> new KeepDriver(run.id(), run.podName(), true);
            case REMOVE -> new RemoveDriver(run.id(), run.podName(), false, podUid);
            case FORCE -> new RemoveDriver(run.id(), run.podName(), true, podUid);
            case REMOVED -> null;
        };
    }
}
