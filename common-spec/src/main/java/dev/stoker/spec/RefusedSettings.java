package dev.stoker.spec;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The Spark settings that no manifest may hold, each with its alternative. Spark's builder runs inside the submitter,
 * and these would have it read its own files, environment or classes, or contact a host, on a manifest's word.
 */
public final class RefusedSettings {
    private record Rule(Predicate<String> key, Predicate<String> allowedValue, String reason) {}

    private static final String K = "spark.kubernetes.";
    private static final String READS_A_FILE = "would read a file of the submitter's: ";
    /** Spark expands these in the process that reads the setting, which for the pods' settings is the submitter. */
    private static final Pattern OWN_VARIABLE = Pattern.compile("\\$\\{(env|system):");

    private static final List<Rule> RULES = List.of(
            refuse(
                    READS_A_FILE + "put the template in the manifest, as driver.template or driverSpec.podTemplateSpec"
                            + " and their executor twins",
                    K + "driver.podTemplateFile",
                    K + "executor.podTemplateFile"),
            refuse(
                    READS_A_FILE + "give the driver a service account, or mount a Secret and name its files in " + K
                            + "authenticate.driver.mounted.*",
                    K + "authenticate.driver.caCertFile",
                    K + "authenticate.driver.clientKeyFile",
                    K + "authenticate.driver.clientCertFile"),
            refuse(
                    "would replace the driver's service account: use " + K + "authenticate.driver.serviceAccountName",
                    K + "authenticate.driver.oauthToken"),
            refuse(READS_A_FILE + "use " + K + "kerberos.krb5.configMapName", K + "kerberos.krb5.path"),
            new Rule(
                    List.of("spark.kerberos.keytab", "spark.yarn.keytab")::contains,
                    value -> value.startsWith("local:/"),
                    READS_A_FILE + "mount the keytab from a Secret and name it as local:///path"),
            refuse(
                    "would run a class inside the submitter: shape the driver with a pod template, or use"
                            + " batchScheduler for Volcano",
                    K + "driver.pod.featureSteps"));

    private RefusedSettings() {}

    /** Why a setting is refused and what to do instead; empty if it is allowed. It never quotes the value. */
    public static Optional<String> refusal(String key, String value) {
        boolean shapesPods = key.startsWith(K) && !key.startsWith(K + "driverEnv.");
        if (shapesPods && value.contains("${") && OWN_VARIABLE.matcher(value).find()) {
            return Optional.of("${env:…} and ${system:…} would be filled from the submitter's own environment: use a"
                    + " ${NAME} placeholder, or an environment variable from a Secret");
        }
        for (Rule rule : RULES) {
            if (rule.key().test(key) && !rule.allowedValue().test(value)) {
                return Optional.of("is refused, since it " + rule.reason());
            }
        }
        return Optional.empty();
    }

    private static Rule refuse(String reason, String... keys) {
        return new Rule(List.of(keys)::contains, value -> false, reason);
    }
}
