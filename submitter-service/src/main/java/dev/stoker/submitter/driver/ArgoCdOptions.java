package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ScheduleStatus;

/**
 * Keeps Argo CD from pruning a driver. Where it tracks by label, it takes an object that has the label and no owner for
 * one that was removed from Git. A schedule's run inherits the label, whichever key Argo CD is set to use.
 */
public final class ArgoCdOptions {
    private static final String DEFAULT_TRACKING_LABEL = "app.kubernetes.io/instance";

    private ArgoCdOptions() {}

    /** For a driver that no SparkApplication object owns. The manifest's own values for these annotations stay. */
    public static void addTo(ObjectNode pod) {
        JsonNode labels = pod.at("/metadata/labels");
        if (labels.has(ScheduleStatus.LABEL) || labels.has(DEFAULT_TRACKING_LABEL)) {
            ObjectNode annotations = pod.withObject("/metadata/annotations");
            JsonEdits.putIfAbsent(annotations, "argocd.argoproj.io/sync-options", "Prune=false");
            JsonEdits.putIfAbsent(annotations, "argocd.argoproj.io/compare-options", "IgnoreExtraneous");
            JsonEdits.putIfAbsent(annotations, "argocd.argoproj.io/ignore-healthcheck", "true");
        }
    }
}
