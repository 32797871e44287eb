package dev.stoker.gc.lifecycle;

import dev.stoker.engine.Controller;
import dev.stoker.engine.Engine;
import dev.stoker.engine.Input;
import dev.stoker.engine.Store;
import dev.stoker.engine.StoreReader;
import dev.stoker.engine.Transaction;
import dev.stoker.engine.kind.KindController;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.input.InputReader;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReaderSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts applications on the engine. Their stored and published formats are their own, so they are no registered kind. */
public final class ApplicationController implements Controller {
    private final InputReader inputs;
    private final LifecycleSettings settings;
    private final Instant listeningSince;

    private ApplicationController(InputReader inputs, LifecycleSettings settings, Instant listeningSince) {
        this.inputs = inputs;
        this.settings = settings;
        this.listeningSince = listeningSince;
    }

    /**
     * The engine with applications and all registered kinds.
     *
     * @param listeningSince since when inputs have been arriving at it, by which deadlines allow for a takeover
     */
    public static Engine engine(
            LifecycleSettings settings, ReaderSettings reader, Supplier<String> uids, Instant listeningSince) {
        List<Controller> controllers = new ArrayList<>(KindController.registered(reader, uids));
        controllers.add(
                new ApplicationController(new InputReader(new ManifestReader(reader), uids), settings, listeningSince));
        return new Engine(controllers);
    }

    @Override
    public String kind() {
        return ObjectKey.APPLICATIONS;
    }

    @Override
    public @Nullable Input read(TopicRecord record) throws InvalidManifestException, UnreadableRecordException {
        return inputs.read(record);
    }

    @Override
    public boolean listens(StoreReader stores, String key) {
        Application app = stores.read(Store.OBJECTS, key, Application.class);
        return app != null && (app.intent().settledAt() == null || app.seat() != null);
    }

    @Override
    public Reconciler open(Transaction tx) {
        return new ApplicationReconciler(new ReconcileContext(tx, settings, listeningSince));
    }
}
