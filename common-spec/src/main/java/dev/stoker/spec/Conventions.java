package dev.stoker.spec;

import java.util.Map;

/**
 * What the system that a manifest was written for does without being asked, as far as the submitter has to do it.
 *
 * @param expandsArguments whether the kubelet fills {@code $(NAME)} in the program's arguments
 * @param kubeflowNames whether Services and Ingresses have kubeflow's names, and every UI has a Service of its own
 * @param defaults Spark settings that yield to the server's defaults, and so to the manifest's
 */
public record Conventions(boolean expandsArguments, boolean kubeflowNames, Map<String, String> defaults) {
    public static final Conventions NONE = new Conventions(false, false, Map.of());

    /** The label that Airflow's SparkKubernetesOperator gives its drivers, whose pods it then follows by itself. */
    public static final String AIRFLOW_LABEL = "spark_kubernetes_operator";

    public Conventions {
        defaults = ImmutableCopies.sorted(defaults);
    }
}
