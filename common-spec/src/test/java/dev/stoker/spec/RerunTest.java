package dev.stoker.spec;

import static dev.stoker.spec.Secrets.REDACTED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.stoker.spec.conversion.YamlText;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class RerunTest {
    private static final String KUBEFLOW = """
            apiVersion: sparkoperator.k8s.io/v1beta2
            kind: SparkApplication
            metadata: {generateName: etl-, annotations: {corp/token: own-one}}
            spec:
              type: Scala
              image: spark
              sparkVersion: 4.0.1
              mainClass: Main
              mainApplicationFile: https://ada:in-url@files.test/main.jar
              arguments: [--password, first, --day, monday, --password, second]
              hadoopConf: {fs.s3a.secret.key: s3-one}
              sparkConf: {spark.db: "jdbc:x://db/sales?password=pw$1&token=tk"}
              driver:
                javaOptions: -Xss1m -Dkey.password=in-options
                env: [{name: DB_PASSWORD, value: of-driver}]
                sidecars: [{name: proxy, image: proxy, env: [{name: API_KEY, value: "12345"}]}]
              executor:
                env: [{name: DB_PASSWORD, value: of-executor}]
            """;
    private static final String APACHE = """
            apiVersion: spark.apache.org/v1
            kind: SparkApplication
            metadata: {name: etl}
            spec:
              mainClass: Main
              jars: local:///main.jar
              runtimeVersions: {sparkVersion: 4.0.1}
              sparkConf: {spark.hadoop.fs.s3a.secret.key: s3-one}
            """;
    private static final String WATSONX = """
            {"idempotency_key": "night", "application_details": {"application": "/main.py",
             "conf": {"spark.hadoop.fs.s3a.secret.key": "s3-one"}, "env": {"TOKEN": "t-one"}}}
            """;
    static final List<String> MANIFESTS = List.of(KUBEFLOW, APACHE, WATSONX);

    private final Reading first = first(KUBEFLOW);

    @ParameterizedTest
    @FieldSource("MANIFESTS")
    void theShownManifestReadsAsTheFirstDid(String manifest) {
        Reading original = first(manifest);

        assertThat(shown(original)).contains(REDACTED).doesNotContain("s3-one");
        assertThat(unedited(original)).isEqualTo(original.spec());
    }

    @ParameterizedTest
    @FieldSource("dev.stoker.spec.Manifests#FIXTURES")
    void soDoesOneWithMostFields(String fixture) {
        Reading original = Manifests.read(Manifests.fixture(fixture));

        assertThat(unedited(original)).isEqualTo(original.spec());
    }

    @ParameterizedTest
    @FieldSource("MANIFESTS")
    void aMaskIsRefusedAsAValue(String manifest) {
        assertThat(Manifests.refusal(shown(first(manifest))).faults())
                .allSatisfy(fault -> assertThat(fault.message()).contains(REDACTED, "write the value itself"))
                .allSatisfy(fault -> assertThat(fault.line()).isPositive())
                .anySatisfy(fault -> assertThat(fault.field()).contains("fs.s3a.secret.key"));
    }

    @Test
    void soIsOneThatAVariableBrings() {
        ReadOptions options = new ReadOptions(null, Map.of("KEY", REDACTED), null, "seed");

        assertThat(refusal(APACHE.replace("s3-one", "\"${KEY}\""), options)).hasSize(1);
    }

    @Test
    void aMaskInAnObjectsStatusIsNoValue() {
        assertThat(Manifests.warnings(APACHE + "status: {message: \"bad key " + REDACTED + "\"}\n"))
                .isEmpty();
    }

    @Test
    void theTextAroundAHiddenValueMayChange() {
        String edited = shown(first)
                .replace("-Xss1m", "-Xss4m")
                .replace("db/sales", "db/returns")
                .replace("monday", "friday");

        Workload workload = Manifests.read(edited, options(first, true)).spec().workload();

        assertThat(workload.arguments())
                .containsExactly("--password", "first", "--day", "friday", "--password", "second");
        assertThat(workload.conf())
                .containsEntry("spark.db", "jdbc:x://db/returns?password=pw$1&token=tk")
                .containsEntry("spark.driver.extraJavaOptions", "-Xss4m -Dkey.password=in-options");
    }

    @Test
    void aHiddenValueCannotMoveToWhereItWouldShow() {
        for (String edited : List.of(
                shown(first).replace("fs.s3a.secret.key", "fs.s3a.plain"),
                shown(first).replace("-Dkey.password=", "-Dplain="),
                shown(first).replace("mainClass: Main", "mainClass: \"" + REDACTED + "\""),
                shown(first).replace("monday", "\"" + REDACTED + "\""),
                shown(first).replaceFirst("--password", "--plain"))) {
            assertThat(refusal(edited, options(first, true)))
                    .isNotEmpty()
                    .allSatisfy(fault -> assertThat(fault.message()).contains("kept only where it was"));
        }
    }

    @Test
    void valuesThatAreReorderedKeepTheirOwnSecrets() {
        Reading original =
                first(APACHE + "  driverArgs: [\"jdbc:x://src?password=one\", \"jdbc:x://dst?password=two\"]\n");
        String swapped = shown(original)
                .replace("//src", "//tmp")
                .replace("//dst", "//src")
                .replace("//tmp", "//dst");

        assertThat(Manifests.read(swapped, options(original, true))
                        .spec()
                        .workload()
                        .arguments())
                .containsExactly("jdbc:x://dst?password=two", "jdbc:x://src?password=one");
        assertThat(Manifests.read(swapped.replace("//src", "//new"), options(original, true))
                        .spec()
                        .workload()
                        .arguments())
                .containsExactly("jdbc:x://dst?password=two", "jdbc:x://new?password=one");
        assertThat(refusal(swapped.replace("?", "/db?"), options(original, true)))
                .extracting(Fault::field)
                .containsExactly("spec.driverArgs[0]", "spec.driverArgs[1]");
    }

    @Test
    void oneOfTwoValuesOfANameCanBeTypedAnew() {
        String edited = shown(first)
                .replaceFirst("(--password\"\n  - )\"[^\"]+\"", "$1typed")
                .replaceFirst("(DB_PASSWORD\n +value: )\"[^\"]+\"", "$1typed");

        Workload workload = Manifests.read(edited, options(first, true)).spec().workload();

        assertThat(workload.arguments())
                .containsExactly("--password", "typed", "--day", "monday", "--password", "second");
        assertThat(workload.toString()).contains("of-executor").doesNotContain("of-driver");
    }

    @Test
    void theRedactedSpecGivesTheSameVerdictWithTheLine() {
        String oneLess = shown(first).replaceFirst("  - \"--password\"\n.*\n", "");
        ReadOptions ofGateway = new Rerun(Secrets.redact(first.spec()), true).options(Map.of());

        assertThat(refusal(oneLess, ofGateway))
                .isEqualTo(refusal(oneLess, options(first, true)))
                .singleElement()
                .satisfies(fault -> assertThat(fault.field()).isEqualTo("spec.arguments[3]"))
                .satisfies(fault -> assertThat(fault.line()).isPositive());
    }

    @Test
    void aDamagedMaskIsRefusedToo() {
        Reading original = first(APACHE);

        for (String damaged : List.of("*********(redacted", "********(redacted)", "*" + REDACTED)) {
            assertThat(refusal(shown(original).replace(REDACTED, damaged), options(original, true)))
                    .singleElement()
                    .satisfies(fault -> assertThat(fault.message()).contains("holds a part of"));
        }
    }

    @Test
    void onlyItsSenderOrAReaderOfSecretsKeepsIt() {
        ApplicationSpec spec = first.spec();

        assertThat(Rerun.of(spec, "ada", "ada", false).keepsHidden()).isTrue();
        assertThat(Rerun.of(spec, "ada", "bob", true).keepsHidden()).isTrue();
        assertThat(Rerun.of(spec, "ada", "bob", false).keepsHidden()).isFalse();
        assertThat(Rerun.of(spec, null, null, false).keepsHidden()).isFalse();
        assertThat(refusal(shown(first), options(first, false)))
                .isNotEmpty()
                .allSatisfy(fault -> assertThat(fault.message()).contains(Rerun.WHO_KEEPS));
    }

    @Test
    void anotherNameOrNamespaceIsRefused() {
        Reading original = first(APACHE);
        String moved = shown(original).replace("name: etl", "name: other\n  namespace: elsewhere");

        assertThat(refusal(moved, options(original, true)))
                .extracting(Fault::field, Fault::line)
                .containsExactly(tuple("metadata.name", 4), tuple("metadata.namespace", 5));
    }

    @Test
    void uploadedFilesAreKeptByTheSameRule() {
        Upload upload = new Upload(List.of(new Upload.Entry("main.py", 1, "digest")), "zip");
        ApplicationSpec previous = first(WATSONX).spec();
        previous = previous.withWorkload(previous.workload().withUpload(upload));

        Workload kept = Manifests.read(WATSONX, new Rerun(previous, true).options(Map.of()))
                .spec()
                .workload();

        assertThat(kept.upload().zip()).isEqualTo("zip");
        assertThat(kept.mainFile()).endsWith(Upload.FOLDER + "/main.py");
        assertThat(refusal(WATSONX, new Rerun(previous, false).options(Map.of())))
                .extracting(Fault::field)
                .containsExactly("upload");
    }

    /** What a rerun without an edit makes of it. */
    static ApplicationSpec unedited(Reading original) {
        return Manifests.read(shown(original), options(original, true)).spec();
    }

    private static Reading first(String manifest) {
        return Manifests.read(manifest, new ReadOptions("team", Map.of(), null, "seed"));
    }

    private static String shown(Reading reading) {
        return YamlText.of(Secrets.redact(reading.document()));
    }

    private static ReadOptions options(Reading previous, boolean keepsHidden) {
        return new Rerun(previous.spec(), keepsHidden).options(Map.of());
    }

    private static List<Fault> refusal(String manifest, ReadOptions options) {
        return Manifests.refusal(manifest.getBytes(UTF_8), options).faults();
    }
}
