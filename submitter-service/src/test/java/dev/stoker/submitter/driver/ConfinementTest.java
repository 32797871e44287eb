package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.workload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.spec.Workload.Language;
import dev.stoker.submitter.spark.UnbuildableException;
import dev.stoker.submitter.testing.Workloads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing of the submitter's gets into a driver, and no secret of the driver's gets into the open. */
class ConfinementTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "spark.kubernetes.driver.podTemplateFile",
                "spark.kubernetes.executor.podTemplateFile",
                "spark.kubernetes.authenticate.driver.caCertFile",
                "spark.kubernetes.authenticate.driver.clientKeyFile",
                "spark.kubernetes.authenticate.driver.clientCertFile",
                "spark.kubernetes.kerberos.krb5.path",
                "spark.kubernetes.driver.pod.featureSteps",
                "spark.kerberos.keytab",
                "spark.yarn.keytab"
            })
    void aSettingThatWouldBeReadHereIsRefusedInAManifestAndAsADefault(String key) {
        assertThatThrownBy(workload().conf(key, "/no/such/file")::build)
                .isInstanceOf(UnbuildableException.class)
                .hasMessageStartingWith(key + " would be read on Stoker's own machine, and is not allowed: ");
        assertThatThrownBy(() -> new DriverDefaults("stoker", Map.of(key, "/no/such/file"), null, null))
                .hasMessageContaining(key);
    }

    @Test
    void noFileOfThisMachineIsCopied(@TempDir Path home) throws IOException {
        Path file = Files.createDirectory(home.resolve("conf")).resolve("private.txt");
        Files.writeString(file, "submitter's own");
        Path uploads = home.resolve("uploads");

        DriverObjects driver = workload()
                .main(Language.PYTHON, file.toString())
                .conf("spark.home", home.toString())
                .conf("spark.files", file.toString())
                .conf("spark.kubernetes.file.upload.path", uploads.toUri().toString())
                .build();

        assertThat(driver.toString()).doesNotContain("submitter's own");
        assertThat(uploads).doesNotExist();
    }

    @Test
    void referencesToTheEnvironmentStayAsTypedWhileThoseToSettingsExpand() {
        Built built = Built.from(workload()
                .conf("spark.tag", "${env:PATH}-${system:java.version}")
                .conf("spark.kubernetes.container.image", "spark:${spark.tag}"));

        assertThat(built.container().path("image").asText()).isEqualTo("spark:${env:PATH}-${system:java.version}");
        assertThat(built.variable("SPARK_USER").path("value").asText()).isEqualTo("spark");
    }

    @Test
    void referencesThatDoubleAtEachStepAreRefused() {
        Workloads workload = workload().conf("spark.kubernetes.container.image", "${spark.0}");
        for (int i = 0; i < 40; i++) {
            workload.conf("spark." + i, ("${spark." + (i + 1) + "}").repeat(2));
        }

        assertThatThrownBy(workload::build)
                .isInstanceOf(UnbuildableException.class)
                .hasMessageContaining("expand too far");
    }

    @Test
    void kerberosWorksFromWhatIsInTheCluster() {
        Built keytab = Built.from(workload()
                .conf("spark.kerberos.keytab", "local:///keys/me.keytab")
                .conf("spark.kerberos.principal", "me")
                .conf("spark.kubernetes.kerberos.krb5.configMapName", "krb5"));
        Built tokens = Built.from(workload()
                .conf("spark.kubernetes.kerberos.tokenSecret.name", "tokens")
                .conf("spark.kubernetes.kerberos.tokenSecret.itemKey", "hadoop"));

        assertThat(keytab.properties()).containsEntry("spark.kerberos.keytab", "local:///keys/me.keytab");
        assertThat(keytab.pod().toString()).contains("/etc/krb5.conf");
        assertThat(tokens.variable("HADOOP_TOKEN_FILE_LOCATION").path("value").asText())
                .endsWith("/hadoop");
    }

    @Test
    void secretValuesReachSparkThroughTheSecretAlone() {
        Built built = Built.from(workload()
                .conf("spark.hadoop.fs.s3a.secret.key", "hush-1")
                .conf("spark.kubernetes.driverEnv.DB_PASSWORD", "hush-2")
                .conf("spark.executorEnv.API_TOKEN", "hush-3")
                .conf("spark.open", "visible"));
        String secret = JsonEdits.nameOf(built.driver().gate());

        assertThat(built.pod() + built.driver().attachments().toString())
                .doesNotContain("hush")
                .contains("visible");
        assertThat(built.pod().at("/spec/volumes").findValuesAsText("secretName"))
                .containsOnly(secret);
        assertThat(built.properties())
                .containsEntry("spark.hadoop.fs.s3a.secret.key", "hush-1")
                .containsEntry("spark.open", "visible")
                .containsEntry("spark.kubernetes.executor.secretKeyRef.API_TOKEN", secret + ":executor.API_TOKEN");
        assertThat(built.file(built.variable("DB_PASSWORD")
                        .at("/valueFrom/secretKeyRef/key")
                        .asText()))
                .isEqualTo("hush-2");
        assertThat(built.file("executor.API_TOKEN")).isEqualTo("hush-3");
    }

    @Test
    void anExecutorTemplateWithASecretValueStaysOutOfTheConfigMap() {
        Built built = Built.from(workload()
                .executor("{spec: {containers: [{name: e, env: [{name: PASSWORD, value: hush}]}]}}", "e", null));

        assertThat(built.all("ConfigMap").toString()).doesNotContain("hush");
        assertThat(built.executorTemplate().at("/spec/containers/0/env/0/value").asText())
                .isEqualTo("hush");
    }

    @Test
    void anOauthTokenGoesIntoSparksOwnSecret() {
        Built built = Built.from(workload().conf("spark.kubernetes.authenticate.driver.oauthToken", "hush"));

        assertThat(built.driver().toString()).doesNotContain("hush");
        assertThat(built.all("Secret").get(0).at("/data/oauth-token").asText()).isEqualTo("aHVzaA==");
    }
}
