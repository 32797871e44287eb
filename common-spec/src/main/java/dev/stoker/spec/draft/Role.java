package dev.stoker.spec.draft;

import dev.stoker.spec.PodShape;

/** The two kinds of pod, and how Spark names the settings of each. */
public enum Role {
    DRIVER("driver", PodShape.DRIVER_CONTAINER, "spark.kubernetes.driverEnv."),
    EXECUTOR("executor", PodShape.EXECUTOR_CONTAINER, "spark.executorEnv.");

    private final String word;
    private final String container;
    private final String envPrefix;

    Role(String word, String container, String envPrefix) {
        this.word = word;
        this.container = container;
        this.envPrefix = envPrefix;
    }

    /** {@code driver} or {@code executor}. */
    public String word() {
        return word;
    }

    /** The Spark container's name, unless a template gives another. */
    public String container() {
        return container;
    }

    /** {@code spark.driver.NAME} or its twin. */
    public String spark(String name) {
        return "spark." + word + "." + name;
    }

    /** {@code spark.kubernetes.driver.NAME} or its twin. */
    public String kubernetes(String name) {
        return "spark.kubernetes." + word + "." + name;
    }

    /** The setting for an environment variable. */
    public String env(String name) {
        return envPrefix + name;
    }

    /** The setting for the service account. */
    public String serviceAccount() {
        return "spark.kubernetes.authenticate." + word + ".serviceAccountName";
    }
}
