package dev.stoker.spec.kubeflow;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.Trees;

/**
 * The fields that Stoker's CRD adds to the spec of kubeflow's SparkApplication. Kueue refuses an object without the mode,
 * and Argo CD's health check fails on one without its executor.
 *
 * <p>The API server applies a default whatever else the spec says, and also to stored objects. So each must mean exactly
 * what its absence does, which rules out sizes and counts: those would go before {@code sparkConf} and the server's defaults.
 */
public final class ObjectDefaults {
    private ObjectDefaults() {}

    public static ObjectNode ofSpec() {
        ObjectNode spec = Trees.object().put("mode", "cluster");
        spec.putObject("driver");
        spec.putObject("executor");
        return spec;
    }
}
