package dev.stoker.spec.draft;

import dev.stoker.spec.Policy;
import dev.stoker.spec.Workload;

/** Marks the pods that a manifest asks to keep, which clean-up then leaves although something in them still runs. */
final class KeptPods {
    private KeptPods() {}

    /** @param driverAsked whether the manifest itself says that the driver stays, and not just its format's default */
    static Policy asAsked(Policy policy, Workload workload, boolean driverAsked) {
        Policy.Retention stated = policy.retention();
        if (stated.driver() == Policy.Retain.NEVER) {
            return policy;
        }
        String byDefault = workload.follows().defaults().getOrDefault(Settings.DELETE_EXECUTORS, "true");
        boolean executors = workload.conf()
                .getOrDefault(Settings.DELETE_EXECUTORS, byDefault)
                .strip()
                .equalsIgnoreCase("false");
        // Executors go with their driver, so to keep them is to keep it.
        Policy.Retention asked = new Policy.Retention(
                stated.driver(), stated.driverMillis(), stated.ttlMillis(), driverAsked || executors, executors);
        return new Policy(
                policy.restart(),
                policy.retries(),
                policy.disruptionRetries(),
                policy.deadlines(),
                asked,
                policy.executors());
    }
}
