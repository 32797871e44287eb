package dev.stoker.spec;

import static dev.stoker.spec.Manifests.apache;
import static dev.stoker.spec.Manifests.faults;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.workload;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusedSettingsTest {

    @ParameterizedTest
    @CsvSource({
        "spark.kubernetes.driver.podTemplateFile, /t.yaml",
        "spark.kubernetes.executor.podTemplateFile, local:///t.yaml",
        "spark.kubernetes.authenticate.driver.caCertFile, /ca.crt",
        "spark.kubernetes.authenticate.driver.clientKeyFile, /k.pem",
        "spark.kubernetes.authenticate.driver.clientCertFile, /c.pem",
        "spark.kubernetes.authenticate.driver.oauthToken, hunter2",
        "spark.kubernetes.kerberos.krb5.path, /krb5.conf",
        "spark.kerberos.keytab, /a.keytab",
        "spark.yarn.keytab, file:///a.keytab",
        "spark.kubernetes.driver.pod.featureSteps, a.Step",
        "spark.kubernetes.container.image, a-${env:HUNTER}",
        "spark.kubernetes.any, ${system:user.name}"
    })
    void aSettingThatWouldUseTheSubmittersOwnThingsIsRefusedInEveryFormatWithoutItsValue(String key, String value) {
        for (String manifest : inEveryFormat(key, value)) {
            assertThat(faults(manifest))
                    .singleElement(STRING)
                    .contains("[" + key + "]")
                    .doesNotContain(value);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "spark.kerberos.keytab, local:///a.keytab",
        "spark.kubernetes.authenticate.driver.mounted.caCertFile, /ca.crt",
        "spark.kubernetes.executor.pod.featureSteps, a.Step",
        "spark.master, spark://standalone:7077",
        "spark.any, ${HOME}",
        "spark.sql.warehouse.dir, ${env:HOME}/tables"
    })
    void whatOnlyTheDriverActsOnPassesAsTyped(String key, String value) {
        assertThat(workload(apache("sparkConf: {" + key + ": '" + value + "'}")).conf())
                .containsEntry(key, value);
    }

    @Test
    void theRuleAlsoHoldsForFieldsAndVariablesThatBecomeSettings() {
        ReadOptions options = new ReadOptions(null, Map.of("A", "{env:X}"), null, "");

        assertThat(faults(kubeflow("driver: {annotations: {a: '${env:X}'}}")))
                .singleElement(STRING)
                .startsWith("spec.driver.annotations.a: ${env:…}");
        assertThat(refusal(kubeflow("nodeSelector: {a: '$${A}'}").getBytes(UTF_8), options))
                .hasMessageStartingWith("spec.nodeSelector.a: ${env:…}");
    }

    @ParameterizedTest
    @CsvSource({
        "spark.kubernetes.file.upload.path, /staging",
        "spark.kubernetes.authenticate.submission.oauthToken, hunter2",
        "spark.kubernetes.context, staging",
        "spark.home, /home/of/spark",
        "spark.master, k8s://https://other.example",
        "spark.master, yarn",
        "spark.submit.deployMode, client",
        "spark.driver.bindAddress, 0.0.0.0",
        "spark.kubernetes.authenticate.driver.oauthTokenFile, /token",
        "spark.kubernetes.authenticate.driver.caCertFile, /var/run/secrets/kubernetes.io/serviceaccount/ca.crt"
    })
    void aSettingOfTheSubmittingClientOrWithoutEffectIsLeftOutWithAWarning(String key, String value) {
        for (String manifest : inEveryFormat(key, value)) {
            assertThat(workload(manifest).conf()).doesNotContainKey(key);
            assertThat(warnings(manifest))
                    .singleElement(STRING)
                    .contains("[" + key + "]: has no effect")
                    .doesNotContain(value);
        }
    }

    @Test
    void whatApachesOperatorOverridesIsAWarning() {
        assertThat(warnings(apache("""
                sparkConf: {spark.kubernetes.namespace: theirs, spark.kubernetes.driver.podTemplateFile: /t.yaml}
                driverSpec: {podTemplateSpec: {spec: {priorityClassName: rush}}}
                """))).hasSize(2).allMatch(warning -> warning.contains("has no effect"));
    }

    private static List<String> inEveryFormat(String key, String value) {
        String conf = "{" + key + ": '" + value + "'}";
        return List.of(
                kubeflow("sparkConf: " + conf),
                apache("sparkConf: " + conf),
                "application_details: {application: /a.py, conf: " + conf + "}");
    }
}
