package dev.stoker.spec;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The Spark settings that no manifest may hold, each with its alternative. Spark's builder runs inside the submitter,
 * and these would have it read its own files, environment or classes, or contact a host, on a manifest's word.
 */
public final class RefusedSettings {
    /** Allowed only for a keytab that is inside the driver's container. */
    public static final List<String> KEYTABS = List.of("spark.kerberos.keytab", "spark.yarn.keytab");

    /** @param localInput whether the setting makes the submitter use its own machine */
    private record Rule(List<String> keys, boolean localInput, String effect, String alternative) {}

    private static final String K = "spark.kubernetes.";
    private static final String READS_A_FILE = "would read a file of the submitter's";

    /** Spark expands these in the process that reads the setting, which for the pods' settings is the submitter. */
    private static final Pattern OWN_VARIABLE = Pattern.compile("\\$\\{(env|system):");

    private static final List<Rule> RULES = List.of(
            new Rule(
                    List.of(K + "driver.podTemplateFile", K + "executor.podTemplateFile"),
                    true,
                    READS_A_FILE,
                    "put the template in the manifest, as driver.template or driverSpec.podTemplateSpec"
                            + " and their executor twins"),
            new Rule(
                    List.of(
                            K + "authenticate.driver.caCertFile",
                            K + "authenticate.driver.clientKeyFile",
                            K + "authenticate.driver.clientCertFile"),
                    true,
                    READS_A_FILE,
                    "give the driver a service account, or mount a Secret and name its files in " + K
                            + "authenticate.driver.mounted.*"),
            new Rule(
                    List.of(K + "authenticate.driver.oauthToken"),
                    false,
                    "would replace the driver's service account",
                    "use " + K + "authenticate.driver.serviceAccountName"),
            new Rule(List.of(K + "kerberos.krb5.path"), true, READS_A_FILE, "use " + K + "kerberos.krb5.configMapName"),
            new Rule(KEYTABS, true, READS_A_FILE, "mount the keytab from a Secret and name it as local:///path"),
            new Rule(
                    List.of(K + "driver.pod.featureSteps"),
                    true,
                    "would run a class inside the submitter",
                    "shape the driver with a pod template, or use batchScheduler for Volcano"));

    private RefusedSettings() {}

    /** Why a setting is refused and what to do instead; empty if it is allowed. It never quotes the value. */
    public static Optional<String> refusal(String key, String value) {
        boolean shapesPods = key.startsWith(K) && !key.startsWith(K + "driverEnv.");
        if (shapesPods && value.contains("${") && OWN_VARIABLE.matcher(value).find()) {
            return Optional.of("${env:…} and ${system:…} would be filled from the submitter's own environment: use a"
                    + " ${NAME} placeholder, or an environment variable from a Secret");
        }
        return KEYTABS.contains(key) && value.startsWith("local:/")
                ? Optional.empty()
                : ruleFor(key).map(rule -> "is refused, since it " + rule.effect() + ": " + rule.alternative());
    }

    /**
     * What to do instead, if the setting would make Spark's builder read a file or load a class; else empty. These are
     * refused from any source, the administrator's defaults included.
     */
    public static Optional<String> alternativeToLocalInput(String key, String value) {
        return KEYTABS.contains(key) && value.startsWith("local:")
                ? Optional.empty()
                : ruleFor(key).filter(Rule::localInput).map(Rule::alternative);
    }

    private static Optional<Rule> ruleFor(String key) {
        return RULES.stream().filter(rule -> rule.keys().contains(key)).findFirst();
    }
}
