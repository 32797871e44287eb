package dev.stoker.spec.sparkconf;

import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The Spark settings that are left out with a warning: they belong to the submitting client, or would change nothing.
 * Manifests that run elsewhere hold them, so they are no fault.
 */
final class IgnoredSettings {
    private record Rule(String reason, Predicate<String> value) {}

    private static final String K = "spark.kubernetes.";
    private static final String OWN_CERTIFICATE = "/var/run/secrets/kubernetes.io/serviceaccount/ca.crt";
    private static final String OWN_ACCOUNT = "the driver uses its service account";

    private static final String OWN_CREDENTIALS = "Stoker submits with its own credentials";
    private static final String LATER_BUILDER =
            "the driver is built as Spark 4.0.1 builds it, which does not know this setting";

    private static final Map<String, Rule> RULES = Map.ofEntries(
            ignored("spark.driver.host", "the driver is reached through its Service"),
            ignored("spark.driver.bindAddress", "the driver binds to its pod's address"),
            ignored("spark.app.id", "each attempt gets an id of its own"),
            ignored("spark.home", "the image decides where Spark is"),
            ignored(
                    "spark.master",
                    "Stoker submits to its own cluster",
                    value -> !value.startsWith("spark://") && !value.startsWith("local")),
            ignored(
                    "spark.submit.deployMode",
                    "the driver always runs in the cluster",
                    value -> !value.equalsIgnoreCase("cluster")),
            ignored(
                    K + "pyspark.pythonVersion",
                    "the image decides which Python runs, and Spark dropped Python 2 in 3.1",
                    "2"::equals),
            ignored(
                    K + "file.upload.path",
                    "nothing is copied there; stoker submit --upload sends files with the request"),
            ignored(K + "context", OWN_CREDENTIALS),
            ignored(K + "authenticate.driver.oauthTokenFile", OWN_ACCOUNT),
            ignored(K + "authenticate.driver.caCertFile", OWN_ACCOUNT, OWN_CERTIFICATE::equals),
            ignored(K + "driver.pod.excludedFeatureSteps", LATER_BUILDER),
            ignored(K + "driver.service.publishNotReadyAddresses", LATER_BUILDER),
            ignored(K + "driver.securityContext.allowPrivilegeEscalation", LATER_BUILDER));

    private IgnoredSettings() {}

    /** Why a setting is left out; absent if it is not. */
    static @Nullable String reason(String key, String value) {
        if (key.startsWith(K + "authenticate.submission.")) {
            return OWN_CREDENTIALS;
        }
        Rule rule = RULES.get(key);
        return rule != null && rule.value().test(value.strip()) ? rule.reason() : null;
    }

    private static Map.Entry<String, Rule> ignored(String key, String reason) {
        return ignored(key, reason, value -> true);
    }

    private static Map.Entry<String, Rule> ignored(String key, String reason, Predicate<String> value) {
        return Map.entry(key, new Rule(reason, value));
    }
}
