package dev.stoker.spec;

import static dev.stoker.spec.Manifests.JSON;
import static dev.stoker.spec.Manifests.fixture;
import static dev.stoker.spec.Manifests.read;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@code frozen/} holds the fixtures as format version 1 read them. gc knows a manifest that was stored then by its
 * stated spec, so a change of that would restart running applications: make it an adjustment instead.
 */
class FrozenSpecsTest {
    @ParameterizedTest
    @ValueSource(strings = {"kubeflow.yaml", "apache.yaml", "watsonx.json"})
    void theStatedSpecIsWhatFormatVersion1Stored(String fixture) throws IOException {
        JsonNode frozen = JSON.readTree(getClass().getResourceAsStream("/frozen/" + fixture.replace(".yaml", ".json")));
        ObjectMapper asStored = JSON.copy()
                .setDefaultPropertyInclusion(
                        JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS));

        assertThat(JSON.readTree(
                        asStored.writeValueAsBytes(read(fixture(fixture)).statedSpec())))
                .isEqualTo(frozen);
    }
}
