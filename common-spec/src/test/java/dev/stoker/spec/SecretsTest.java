package dev.stoker.spec;

import static dev.stoker.spec.Manifests.JSON;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            spark.hadoop.fs.s3a.secret.key                      | x | true
            spark.hadoop.fs.s3a.access.key                      | x | true
            spark.hadoop.fs.azure.account.key.a.blob.example    | x | true
            spark.hadoop.wxd.apiKey                             | x | true
            spark.executorEnv.DB_PASSWORD                       | x | true
            spark.kafka.sasl.jaas.config                        | x | true
            spark.db.url                  | jdbc:pg://u:pw@db/a      | true
            spark.db.url                  | jdbc:pg://db/a?password=x | true
            spark.driver.extraJavaOptions | -Da=b -Dtrust.password=x | true
            spark.driver.extraJavaOptions | -Da=b                    | false
            spark.eventLog.dir            | abfss://logs@a.example/  | false
            spark.kubernetes.container.image.pullSecrets        | x | false
            spark.kubernetes.driver.secrets.db-password         | x | false
            spark.kubernetes.executor.secretKeyRef.TOKEN        | x | false
            spark.kubernetes.kerberos.tokenSecret.name          | x | false
            spark.hadoop.fs.s3a.aws.credentials.provider        | x | false
            spark.executorEnv.GOOGLE_APPLICATION_CREDENTIALS    | x | false
            spark.security.credentials.hive.enabled         | false | false
            """)
    void aSecretIsToldByItsNameOrByWhatItHolds(String key, String value, boolean secret) {
        assertThat(Secrets.isSecret(key, value)).isEqualTo(secret);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sparkConf: {spark.ssl.keyPassword: hunter2}",
                "sparkConf: {spark.pin.secret: 20312031}",
                "hadoopConf: {fs.s3a.session.token: hunter2}",
                "arguments: [--password, hunter2]",
                "arguments: [--api-key=hunter2]",
                "arguments: ['{\"token\":\"hunter2\"}']",
                "arguments: [--header, 'Authorization: Bearer hunter2']",
                "arguments: ['Authorization=Basic hunter2']",
                "arguments: ['jdbc:oracle:thin:me/hunter2@db']",
                "executor: {sidecars: [{name: s, args: ['run --password hunter2 --token --verbose']}]}",
                "deps: {repositories: ['https://me:hunter2@repo.example']}",
                "deps: {jars: ['https://repo.example/a.jar?v=1&sig=hunter2']}",
                "driver: {envVars: {TOKEN: hunter2}}",
                "driver: {javaOptions: -Dx.password=hunter2 -Da=b}",
                "executor: {env: [{name: AWS_SECRET_ACCESS_KEY, value: hunter2}]}",
                "executor: {sidecars: [{name: s, args: [--token, hunter2]}]}",
                "monitoring: {metricsProperties: \"a=b\\nsink.password = hunter2\"}",
                "sparkUIOptions: {serviceAnnotations: {auth-token: hunter2}}"
            })
    void aSecretIsFoundAndRedactedWhereverItStands(String field) throws Exception {
        Reading reading = read(kubeflow(field));
        String secret = field.contains("hunter2") ? "hunter2" : "20312031";

        assertThat(Secrets.valuesOf(reading.spec().workload())).containsExactly(secret);
        assertThat(JSON.writeValueAsString(Secrets.redact(reading.spec())))
                .doesNotContain(secret)
                .contains(Secrets.REDACTED);
        assertThat(Secrets.redact(reading.document()).toString())
                .doesNotContain(secret)
                .contains(Secrets.REDACTED);
    }

    @Test
    void aValueIsRedactedToItsEndAndNoFurther() {
        Map.of(
                        "-Dpassword=basic -Da=b",
                        "-Dpassword=# -Da=b",
                        "jdbc:sqlserver://h;password={a;b};user=u",
                        "jdbc:sqlserver://h;password=#;user=u",
                        "{\"password\": \"a\\\"b\", \"user\": \"u\"}",
                        "{\"password\": \"#\", \"user\": \"u\"}",
                        "db:\n  password: |\n    one\n    two\n  user: u",
                        "db:\n  password: |\n    #\n  user: u")
                .forEach((value, shown) -> {
                    TextNode expected = TextNode.valueOf(shown.replace("#", Secrets.REDACTED));

                    assertThat(Secrets.redact(TextNode.valueOf(value))).isEqualTo(expected);
                    assertThat(Secrets.redact(expected)).isEqualTo(expected);
                });
    }

    @Test
    void namesOfSecretsAndEverythingElseStayAsTheyAre() {
        Reading reading = read(kubeflow("""
                imagePullSecrets: [registry]
                arguments: [--tokenizer, words]
                volumes: [{name: v, secret: {secretName: keys}}]
                driver:
                  volumeMounts: [{name: v, mountPath: /v}]
                  secrets: [{name: gcp, path: /gcp, secretType: GCPServiceAccount}]
                  env: [{name: PASSWORD, valueFrom: {secretKeyRef: {name: db, key: password}}}]
                """));

        assertThat(Secrets.redact(reading.spec())).isEqualTo(reading.spec());
        assertThat(Secrets.redact(reading.document())).isEqualTo(reading.document());
    }

    @Test
    void aPasswordInsideASecretIsAlsoFoundByItself() {
        Workload workload = workload(kubeflow("sparkConf: {spark.jaas.config: 'Login password=\"two words\";'}"));

        assertThat(Secrets.valuesOf(workload)).containsExactlyInAnyOrder("Login password=\"two words\";", "two words");
    }

    @Test
    void scrubbingLeavesNoPieceOfValuesThatOverlap() {
        assertThat(Secrets.scrub("a 12345678 b ab", Set.of("123456", "345678", "ab")))
                .isEqualTo("a " + Secrets.REDACTED + " b ab");
    }

    @ParameterizedTest
    @ValueSource(strings = {"*hunter2", "!hunter2!x a", "'hunter2", "hunter2: x: y", "[hunter2]", "\"hunter2\\q\""})
    void aFaultAtASecretDoesNotQuoteIt(String value) {
        assertThat(refusal(kubeflow("sparkConf:\n  spark.a.password: " + value)))
                .message()
                .doesNotContain("hunter2");
        assertThat(refusal("{\"password\": hunter2 \"b\": [}")).message().doesNotContain("hunter2");
    }

    @Test
    void aWarningAtASecretDoesNotQuoteIt() {
        assertThat(Manifests.warnings(kubeflow("sparkConf:\n  spark.a.password: !hunter2 a"))
                        .toString())
                .contains("YAML tag")
                .doesNotContain("hunter2");
    }
}
