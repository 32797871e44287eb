package dev.stoker.gc.lifecycle;

import dev.stoker.spec.ApplicationSpec;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to store and publish, all in one transaction.
 *
 * @param application the state afterwards; absent where there is none, or none any more
 * @param spec the application's spec, if it changed
 * @param statedSpec what its manifest states, if the spec changed
 * @param receipts new receipts by id
 * @param unknownPods the unknown pods under this name, if they changed
 */
public record Decision(
        @Nullable Application application,
        @Nullable ApplicationSpec spec,
        @Nullable ApplicationSpec statedSpec,
        Map<String, Receipt> receipts,
        @Nullable UnknownPods unknownPods,
        List<Output> outputs) {}
