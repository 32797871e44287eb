package dev.stoker.spec;

import static dev.stoker.spec.Manifests.JSON;
import static dev.stoker.spec.Manifests.OPTIONS;
import static dev.stoker.spec.Manifests.READER;
import static dev.stoker.spec.Manifests.fixture;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.tree;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One reading tells all that is wrong with a manifest. */
class FindingsTest {
    private static final String TYPO_AND_FAULT = kubeflow("executor:\n  instanses: 1\n  memory: 512 megs");

    @Test
    void aRefusalHasTheWarningsTooEachWithItsLine() {
        InvalidManifestException refusal = refusal(TYPO_AND_FAULT);

        assertThat(refusal.faults())
                .extracting(Fault::field, Fault::line)
                .containsExactly(tuple("spec.executor.memory", 9));
        assertThat(refusal.warnings())
                .containsExactly(
                        new Fault("spec.executor.instanses", "unknown field, ignored; did you mean instances?", 8));
        assertThat(refusal).hasMessageNotContaining("instanses");
    }

    @ParameterizedTest
    @ValueSource(strings = {"kind: SparkAplication", "knid: SparkApplication"})
    void aSlipInTheKindHidesNothingOfTheSpec(String kind) {
        InvalidManifestException refusal = refusal(TYPO_AND_FAULT.replace("kind: SparkApplication", kind));

        assertThat(refusal.faults()).extracting(Fault::field).containsExactly("kind", "spec.executor.memory");
        assertThat(refusal.warnings()).extracting(Fault::field).contains("spec.executor.instanses");
    }

    @Test
    void aMissingSpecHidesNothingOfTheMetadata() {
        String manifest = "apiVersion: spark.apache.org/v1\nkind: SparkApplication\nmetadata: {name: a, lables: {}}";

        assertThat(refusal(manifest).warnings()).extracting(Fault::field).containsExactly("metadata.lables");
    }

    @Test
    void theSpecOfAnotherKindIsNotJudged() {
        InvalidManifestException refusal = refusal(TYPO_AND_FAULT.replace("SparkApplication", "SparkConnect"));

        assertThat(refusal.faults()).extracting(Fault::field).containsExactly("kind");
        assertThat(refusal.warnings()).isEmpty();
    }

    @ParameterizedTest
    @FieldSource("dev.stoker.spec.Manifests#FIXTURES")
    void aStrayFieldAtAnyDepthTakesEffectOrIsToldWithItsLine(String fixture) {
        JsonNode manifest = tree(fixture(fixture));

        assertThat(places(manifest, JsonPointer.empty())
                        .filter(place -> manifest.at(place).isObject()))
                .hasSizeGreaterThan(3)
                .allSatisfy(place -> {
                    JsonNode changed = manifest.deepCopy();
                    ((ObjectNode) changed.at(place)).put("zzz", "1");
                    String text = changed.toPrettyString();
                    int line =
                            (int) text.substring(0, text.indexOf("zzz")).lines().count();
                    Outcome outcome = Outcome.of(text);
                    if (!outcome.spec().contains("zzz")) {
                        assertThat(outcome.findings()).extracting(Fault::line).contains(line);
                    }
                });
    }

    @ParameterizedTest
    @FieldSource("dev.stoker.spec.Manifests#FIXTURES")
    void aFaultMakesNoOtherFieldUnknown(String fixture) {
        JsonNode manifest = tree(fixture(fixture));
        List<String> unknown = Outcome.of(manifest.toString()).unknown();

        assertThat(places(manifest, JsonPointer.empty())
                        .filter(place -> manifest.at(place).isValueNode()
                                && manifest.at(place.head()).isObject()))
                .isNotEmpty()
                .allSatisfy(place -> {
                    for (JsonNode wrong : List.of(tree("'no such thing!'"), tree("[x]"), JSON.nullNode())) {
                        JsonNode changed = manifest.deepCopy();
                        ((ObjectNode) changed.at(place.head())).set(place.last().getMatchingProperty(), wrong);
                        assertThat(Outcome.of(changed.toString()).unknown()).isSubsetOf(unknown);
                    }
                });
    }

    private static Stream<JsonPointer> places(JsonNode root, JsonPointer place) {
        JsonNode node = root.at(place);
        List<JsonPointer> inside = new ArrayList<>();
        node.fieldNames().forEachRemaining(name -> inside.add(place.appendProperty(name)));
        for (int i = 0; node.isArray() && i < node.size(); i++) {
            inside.add(place.appendIndex(i));
        }
        return Stream.concat(Stream.of(place), inside.stream().flatMap(child -> places(root, child)));
    }

    /** The spec as text, which is empty after a refusal, and the faults and warnings. */
    private record Outcome(String spec, List<Fault> findings) {
        static Outcome of(String manifest) {
            try {
                Reading reading = READER.read(manifest.getBytes(UTF_8), OPTIONS);
                return new Outcome(reading.spec().toString(), reading.warnings());
            } catch (InvalidManifestException e) {
                return new Outcome(
                        "",
                        Stream.concat(e.faults().stream(), e.warnings().stream())
                                .toList());
            }
        }

        List<String> unknown() {
            return findings.stream()
                    .filter(finding -> finding.message().startsWith("unknown field"))
                    .map(Fault::field)
                    .toList();
        }
    }
}
