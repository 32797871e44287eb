package dev.stoker.gc.lifecycle;

import dev.stoker.spec.ApplicationSpec;
import org.jspecify.annotations.Nullable;

/** What is stored under one application's name. Spec and receipts are read only by the decisions that need them. */
public interface Memory {
    @Nullable
    Application application();

    /** The spec of {@link #application()}, which must exist. */
    ApplicationSpec spec();

    @Nullable
    Receipt receipt(String id);

    UnknownPods unknownPods();
}
