package dev.stoker.gateway.resources.model;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Topic;
import java.util.Set;

/** The API groups that have a SparkApplication kind. */
public enum ApiGroup {
    KUBEFLOW("sparkoperator.k8s.io", "v1beta2", "sparkoperator.k8s.io/app-name"),
    APACHE("spark.apache.org", "v1", "spark.operator/spark-app-name");

    public static final String KIND = "SparkApplication";

    private final String group;
    private final String version;
    private final String podLabel;

    ApiGroup(String group, String version, String podLabel) {
        this.group = group;
        this.version = version;
        this.podLabel = podLabel;
    }

    public String group() {
        return group;
    }

    public KindNames names() {
        return new KindNames(group, version, KIND, "sparkapplications", ObjectKey.APPLICATIONS, Topic.STATUS, Set.of());
    }

    /** The label under which the group's own operator puts an object's name on its pods. */
    public String podLabel() {
        return podLabel;
    }
}
