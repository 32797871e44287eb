package dev.stoker.gateway.resources.model;

import java.util.Arrays;
import java.util.Optional;

/** The API groups that have a SparkApplication kind. */
public enum ApiGroup {
    KUBEFLOW("sparkoperator.k8s.io", "v1beta2", "sparkoperator.k8s.io/app-name"),
    APACHE("spark.apache.org", "v1", "spark.operator/spark-app-name");

    public static final String KIND = "SparkApplication";
    public static final String PLURAL = "sparkapplications";

    private final String group;
    private final String version;
    private final String podLabel;

    ApiGroup(String group, String version, String podLabel) {
        this.group = group;
        this.version = version;
        this.podLabel = podLabel;
    }

    public static Optional<ApiGroup> named(String group) {
        return Arrays.stream(values()).filter(each -> each.group.equals(group)).findFirst();
    }

    public String group() {
        return group;
    }

    public String version() {
        return version;
    }

    public String apiVersion() {
        return group + "/" + version;
    }

    /** The label under which the group's own operator puts an object's name on its pods. */
    public String podLabel() {
        return podLabel;
    }

    /** The name of the group's CustomResourceDefinition. */
    public String definition() {
        return PLURAL + "." + group;
    }
}
