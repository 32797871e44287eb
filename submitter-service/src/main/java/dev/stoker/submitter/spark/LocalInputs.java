package dev.stoker.submitter.spark;

import java.util.List;
import java.util.Map;

/**
 * The settings on which Spark's builder would read a file, fetch a URL or load a class in this process. The manifest
 * reader refuses them first; this check also covers default settings and orders that did not come through it.
 */
public final class LocalInputs {
    private static final String MOUNT_IT =
            "mount it from a Secret and name it in spark.kubernetes.authenticate.driver.mounted.*";

    private static final Map<String, String> ALTERNATIVES = Map.of(
            "spark.kubernetes.driver.podTemplateFile", "put the driver's pod template in the manifest",
            "spark.kubernetes.executor.podTemplateFile", "put the executors' pod template in the manifest",
            "spark.kubernetes.authenticate.driver.caCertFile", MOUNT_IT,
            "spark.kubernetes.authenticate.driver.clientKeyFile", MOUNT_IT,
            "spark.kubernetes.authenticate.driver.clientCertFile", MOUNT_IT,
            "spark.kubernetes.kerberos.krb5.path", "use spark.kubernetes.kerberos.krb5.configMapName",
            "spark.kubernetes.driver.pod.featureSteps", "use a pod template or batchScheduler");

    static final List<String> KEYTABS = List.of("spark.kerberos.keytab", "spark.yarn.keytab");

    private LocalInputs() {}

    /** Throws {@link UnbuildableException} for such a setting, naming the alternative. */
    public static void refuse(Map<String, String> settings) {
        ALTERNATIVES.forEach((key, alternative) -> {
            if (settings.containsKey(key)) {
                throw refusal(key, alternative);
            }
        });
        for (String key : KEYTABS) {
            if (!settings.getOrDefault(key, "local:").startsWith("local:")) {
                throw refusal(key, "mount the keytab from a Secret and name it as local:///path");
            }
        }
    }

    private static UnbuildableException refusal(String key, String alternative) {
        return new UnbuildableException(
                key + " would be read on Stoker's own machine, and is not allowed: " + alternative);
    }
}
