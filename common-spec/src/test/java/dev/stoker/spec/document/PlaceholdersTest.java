package dev.stoker.spec.document;

import static dev.stoker.spec.Manifests.faults;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.withMetadata;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.stoker.spec.Fault;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Workload;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlaceholdersTest {
    private static ReadOptions with(Map<String, String> variables) {
        return new ReadOptions(null, variables, null, "");
    }

    @Test
    void placeholdersAreFilledInAnyValueAndOthersStayAsTyped() {
        String manifest = withMetadata(kubeflow("""
                arguments: ['${DAY}', 'echo ${HOME} $DAY']
                executor:
                  instances: ${N}
                """), "{name: 'job-${DAY}'}");

        Reading reading = read(manifest, with(Map.of("DAY", "7", "N", "3")));

        assertThat(reading.spec().name()).isEqualTo("job-7");
        assertThat(reading.spec().workload().arguments()).containsExactly("7", "echo ${HOME} $DAY");
        assertThat(reading.spec().workload().conf()).containsEntry("spark.executor.instances", "3");
        assertThat(reading.document().at("/metadata/name").asText()).isEqualTo("job-7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x\n  proxyUser: root", "a, b]", "null", "*alias", "${A}", "$1\\"})
    void aValueIsTextWhateverItHolds(String value) {
        Workload workload = read(kubeflow("arguments:\n- ${A}"), with(Map.of("A", value)))
                .spec()
                .workload();

        assertThat(workload.arguments()).containsExactly(value);
        assertThat(workload.proxyUser()).isNull();
    }

    @Test
    void aVariableThatNothingUsesIsNamed() {
        assertThat(read(kubeflow(""), with(Map.of("DYA", "7"))).warnings())
                .extracting(Fault::field)
                .containsExactly("var.DYA");
    }

    @Test
    void aFaultThatAnUnfilledPlaceholderCausesSaysHowToFillIt() {
        assertThat(faults(withMetadata(kubeflow(""), "{name: a, namespace: '${TEAM}'}")))
                .singleElement(STRING)
                .contains("var.TEAM");
    }
}
