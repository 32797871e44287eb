package dev.stoker.spec.document;

import static dev.stoker.spec.Manifests.FIXTURES;
import static dev.stoker.spec.Manifests.OPTIONS;
import static dev.stoker.spec.Manifests.READER;
import static dev.stoker.spec.Manifests.fixture;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.tree;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Fault;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Workload;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them give the same result as clean ones, or a message that names the cause. */
class SavedFilesTest {
    private static final String CLEAN = fixture("kubeflow.yaml");

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void anyUnicodeEncodingIsReadWithOrWithoutItsMarkAndWithAnyLineEnds(String encoding) throws Exception {
        for (String name : FIXTURES) {
            String clean = fixture(name);
            for (String text : List.of(clean, "\uFEFF" + clean, "\uFEFF" + clean.replace("\n", "\r\n"))) {
                assertThat(READER.read(text.getBytes(Charset.forName(encoding)), OPTIONS))
                        .isEqualTo(read(clean));
            }
        }
    }

    @Test
    void aMarkdownFenceThatWasCopiedAlongIsNoPartOfTheManifest() {
        assertThat(read("```yaml\n" + CLEAN + "```\n").spec())
                .isEqualTo(read(CLEAN).spec());
        assertThat(refusal("\n```\n" + kubeflow("mode: client") + "```").faults())
                .extracting(Fault::line)
                .containsExactly(9);
    }

    @Test
    void aLegacyCodePageIsRefusedWithItsLine() {
        assertThat(refusal(CLEAN.getBytes(StandardCharsets.ISO_8859_1), OPTIONS))
                .hasMessage("line 9 is not valid UTF-8: save the file as UTF-8");
    }

    @Test
    void commentsMarkersNullsAndQuotesChangeNothing() {
        String saved = "%YAML 1.1\n# nightly\n---\n"
                + CLEAN.replace("\"3.10\"", "3.10  # unquoted")
                        .replace("\"true\"", "true")
                        .replace("cores: 2", "cores: '2'\n    coreLimit:\n    affinity: ~\n    unheardOf: null")
                        .replace("mode: cluster", "mode: CLUSTER")
                + "...\n---\n";

        assertThat(read(saved).spec()).isEqualTo(read(CLEAN).spec());
        assertThat(warnings(saved)).isEqualTo(warnings(CLEAN));
    }

    @Test
    void jsonAsTextAndAsAnObjectReadsLikeYaml() throws Exception {
        JsonNode object = tree(CLEAN);
        ApplicationSpec clean = read(CLEAN).spec();

        assertThat(READER.read(object, OPTIONS).spec()).isEqualTo(clean);
        assertThat(READER.read(TextNode.valueOf("\uFEFF" + CLEAN), OPTIONS).spec())
                .isEqualTo(clean);
        assertThat(read("// note\n" + object.toPrettyString().replace("  ", "\t"))
                        .spec())
                .isEqualTo(clean);
    }

    @Test
    void anchorsAndMergeKeysAreExpandedAndAMappingsOwnKeysGoFirst() {
        Workload merged = workload(kubeflow("""
                driver: &size {cores: 2, memory: 2g}
                executor: {memory: 4g, <<: [*size, {cores: 9, instances: 3}]}
                """));

        assertThat(merged)
                .isEqualTo(workload(
                        kubeflow("driver: {cores: 2, memory: 2g}\nexecutor: {cores: 2, memory: 4g, instances: 3}")));
    }

    @Test
    void whatKubectlGetPrintsReadsLikeWhatWasApplied() {
        String printed = CLEAN.replace("  annotations:\n", """
                          uid: 5d1c
                          generation: 3
                          creationTimestamp: 2031-01-01T00:00:00Z
                          managedFields: [{fieldsV1: {'f:spec': {}}}]
                          annotations:
                            kubectl.kubernetes.io/last-applied-configuration: '{"old": true}'
                        """) + "status: {applicationState: {state: FAILED}}\n";
        String list = "apiVersion: v1\nkind: List\nitems:\n-\n" + printed.indent(2);

        for (String text : List.of(printed, list)) {
            assertThat(read(text).spec()).isEqualTo(read(CLEAN).spec());
            assertThat(read(text).document()).isEqualTo(read(CLEAN).document());
            assertThat(warnings(text)).isEqualTo(warnings(CLEAN));
        }
    }

    @Test
    void otherDocumentsAreSkippedWithAWarning() {
        String file = "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: rates}\n---\n" + kubeflow("");

        assertThat(read(file).spec()).isEqualTo(read(kubeflow("")).spec());
        assertThat(warnings(file)).containsExactly("skipped ConfigMap rates: create it with kubectl");
    }

    @Test
    void aTemplatesUnfilledMarkIsReadAsTextWithAWarning() {
        String manifest = kubeflow("image: {REGISTRY}/spark:4 # to fill");

        assertThat(workload(manifest).conf()).containsEntry("spark.kubernetes.container.image", "{REGISTRY}/spark:4");
        assertThat(warnings(manifest)).singleElement(STRING).startsWith("line 7 has a value that starts with a {MARK}");
    }

    @Test
    void charactersOutsideTheBasicPlaneSurviveAtAnyPlace() {
        for (int padding = 0; padding < 2; padding++) {
            String argument = "x".repeat(padding) + "🔥".repeat(1500);

            assertThat(workload(kubeflow("arguments: [" + argument + "]")).arguments())
                    .containsExactly(argument);
        }
    }

    static Stream<Arguments> brokenFiles() {
        return Stream.of(
                Arguments.of(kubeflow("") + "\timage: a\n", 7, "indent with spaces, not tabs"),
                Arguments.of(kubeflow("image: a: b"), 7, "not valid YAML at line 7"),
                Arguments.of(kubeflow("image: *gone"), 7, "no finished anchor"),
                Arguments.of(kubeflow("image: !!java.net.URL a"), 7, "YAML tag that is not supported"),
                Arguments.of(kubeflow("image: \"C:\\spark\""), 7, "a backslash in double quotes"),
                Arguments.of(kubeflow("image: \"😀 C:\\users\""), 7, "a backslash in double quotes"),
                Arguments.of(kubeflow("image: C:\\: spark"), 7, "check the indentation"),
                Arguments.of(kubeflow("image: a\u0001"), 7, "control character U+0001"),
                Arguments.of("{\"a\": 1\n\"b\": 2}", 2, "not valid JSON at line 2"),
                Arguments.of(kubeflow("") + "---\n" + kubeflow(""), 8, "holds 2 applications"),
                Arguments.of("apiVersion: v1\nkind: Pod\n", 1, "found Pod"),
                Arguments.of(kubeflow("").replace("kind: ", "kind:\u00A0"), 2, "no-break space"),
                Arguments.of(kubeflow("driver:\n\u00A0\u00A0cores: 2"), 8, "no-break space"),
                Arguments.of("hello", 1, "expected a SparkApplication"),
                Arguments.of("# nothing\n", null, "the manifest is empty"));
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("brokenFiles")
    void aBrokenFileIsRefusedWithItsCauseAndLine(String text, Integer line, String cause) {
        Fault first = refusal(text).faults().get(0);

        assertThat(first.describe()).contains(cause);
        assertThat(first.line()).isEqualTo(line);
    }

    @Test
    void ofARepeatedKeyTheLastValueCountsWithAWarning() {
        for (String manifest : List.of(
                kubeflow("image: first\nimage: last"),
                "{\"application_details\": {\"application\": \"/a.py\", \"conf\": {\"spark.kubernetes.container.image\": \"first\",\n\"spark.kubernetes.container.image\": \"last\"}}}")) {
            Reading reading = read(manifest);

            assertThat(reading.spec().workload().conf()).containsEntry("spark.kubernetes.container.image", "last");
            assertThat(reading.warnings()).singleElement().satisfies(warning -> assertThat(warning.message())
                    .contains("duplicate key", "line " + (warning.line() - 1)));
        }
    }

    @Test
    void aTabSeparatesAsASpaceDoesAndStaysInsideAValue() {
        Reading reading = read(kubeflow("""
                image:\t"🔥"\t# why
                \t
                arguments:\t
                  - "a\tb"\t
                  - c\td
                  - |
                    \te\t# f
                  - 'g\\\th'
                hadoopConf: {a:\tb,\tc: d}
                """));

        assertThat(reading.warnings()).isEmpty();
        assertThat(reading.spec().workload().arguments()).containsExactly("a\tb", "c\td", "\te\t# f\n", "g\\\th");
        assertThat(reading.spec().workload().conf())
                .containsEntry("spark.kubernetes.container.image", "🔥")
                .containsEntry("spark.hadoop.a", "b")
                .containsEntry("spark.hadoop.c", "d");
    }

    @Test
    void anEscapedApostropheAndATagAreReadAsByKubectl() {
        Reading reading = read(kubeflow("""
                arguments: ["day = \\'mon\\' \\\\'", 'a\\', !Ref bucket]
                """));

        assertThat(reading.spec().workload().arguments()).containsExactly("day = 'mon' \\'", "a\\", "bucket");
        assertThat(reading.warnings()).extracting(Fault::field).containsExactly("spec.arguments[2]");
    }
}
