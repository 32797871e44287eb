package dev.stoker.spec.draft;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The Spark settings that are left out with a warning: they belong to the submitting client, or would change nothing.
 * Manifests that run elsewhere hold them, so they are no fault.
 */
final class IdleSettings {
    private record Rule(Predicate<String> key, Predicate<String> value, String reason) {}

    private static final String K = "spark.kubernetes.";
    private static final String OWN_CERTIFICATE = "/var/run/secrets/kubernetes.io/serviceaccount/ca.crt";
    private static final String OWN_ACCOUNT = "the driver uses its service account";

    private static final List<Rule> RULES = List.of(
            idle("the driver is reached through its Service", "spark.driver.host"),
            idle("the driver binds to its pod's address", "spark.driver.bindAddress"),
            idle("each attempt gets an id of its own", "spark.app.id"),
            idle("the image decides where Spark is", "spark.home"),
            idle(
                    "nothing is copied there; stoker submit --upload sends files with the request",
                    K + "file.upload.path"),
            idle(OWN_ACCOUNT, K + "authenticate.driver.oauthTokenFile"),
            new Rule((K + "authenticate.driver.caCertFile")::equals, OWN_CERTIFICATE::equals, OWN_ACCOUNT),
            new Rule(
                    key -> key.startsWith(K + "authenticate.submission.") || key.equals(K + "context"),
                    value -> true,
                    "Stoker submits with its own credentials"),
            new Rule(
                    "spark.master"::equals,
                    value -> !value.startsWith("spark://") && !value.startsWith("local"),
                    "Stoker submits to its own cluster"),
            new Rule(
                    "spark.submit.deployMode"::equals,
                    value -> !value.equalsIgnoreCase("cluster"),
                    "the driver always runs in the cluster"),
            idle(
                    "the driver is built as Spark 4.0.1 builds it, which does not know this setting",
                    K + "driver.pod.excludedFeatureSteps",
                    K + "driver.service.publishNotReadyAddresses",
                    K + "driver.securityContext.allowPrivilegeEscalation"));

    private IdleSettings() {}

    /** Why a setting is left out; absent if it is not. */
    static @Nullable String reason(String key, String value) {
        for (Rule rule : RULES) {
            if (rule.key().test(key) && rule.value().test(value.strip())) {
                return rule.reason();
            }
        }
        return null;
    }

    private static Rule idle(String reason, String... keys) {
        return new Rule(List.of(keys)::contains, value -> true, reason);
    }
}
