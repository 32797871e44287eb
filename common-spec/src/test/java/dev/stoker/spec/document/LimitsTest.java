package dev.stoker.spec.document;

import static dev.stoker.spec.Manifests.JSON;
import static dev.stoker.spec.Manifests.OPTIONS;
import static dev.stoker.spec.Manifests.READER;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.workload;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LimitsTest {
    private static String ofSize(int bytes) {
        String small = kubeflow("arguments: [x]");
        return small.replace("[x]", "[" + "x".repeat(bytes - small.length() + 1) + "]");
    }

    @Test
    void aManifestOfExactlyTheLimitIsReadAndOneByteMoreIsTooLarge() {
        assertThat(workload(ofSize(ManifestReader.MAX_BYTES)).arguments()).hasSize(1);
        assertThat(refusal(ofSize(ManifestReader.MAX_BYTES + 1)).tooLarge()).isTrue();
    }

    @Test
    void theLimitAlsoHoldsForAStringAndForAnObject() {
        String large = "é".repeat(ManifestReader.MAX_BYTES / 2 + 1);
        JsonNode object = JSON.createObjectNode().put("a", "x".repeat(ManifestReader.MAX_BYTES));

        for (JsonNode manifest : List.of(TextNode.valueOf(large), object)) {
            assertThatThrownBy(() -> READER.read(manifest, OPTIONS)).hasMessageContaining("limit of 512 KiB");
        }
    }

    @Test
    void nestingEndsAt64Levels() {
        assertThat(warnings(kubeflow("deep: " + "[".repeat(62) + "]".repeat(62))))
                .hasSize(1);
        for (String deep : List.of(
                kubeflow("deep: " + "[".repeat(63) + "]".repeat(63)), "[".repeat(200_000), "- ".repeat(200_000))) {
            assertThat(refusal(deep)).hasMessageContaining("nested deeper than the limit of 64");
        }
    }

    @Test
    void aliasesCannotAddDepthPastTheLimit() {
        StringBuilder chain = new StringBuilder("a0: &a0 [x]\n");
        for (int i = 1; i < 100; i++) {
            chain.append("a%1$d: &a%1$d [*a%2$d]\n".formatted(i, i - 1));
        }

        assertThat(refusal(kubeflow(chain.toString()))).hasMessageContaining("nested deeper");
    }

    @Test
    void aliasesCannotMultiplyPastTheLimit() {
        StringBuilder laughs = new StringBuilder("a0: &a0 [ha]\n");
        for (int i = 1; i < 30; i++) {
            laughs.append("a%1$d: &a%1$d [*a%2$d, *a%2$d, *a%2$d]\n".formatted(i, i - 1));
        }

        assertThat(refusal(kubeflow(laughs.toString()))).hasMessageContaining("aliases expand to more than");
        assertThat(refusal(kubeflow("a: &self [*self]"))).hasMessageContaining("no finished anchor");
    }

    @Test
    void variablesCannotGrowAManifestPastTheLimit() {
        byte[] manifest =
                kubeflow("arguments: ['" + "${A}".repeat(10_000) + "']").getBytes(UTF_8);

        assertThat(refusal(manifest, new ReadOptions(null, Map.of("A", "x".repeat(100_000)), null, ""))
                        .tooLarge())
                .isTrue();
    }

    @Test
    void settingsThatNoConfigMapCanHoldAreRefused() {
        String labels =
                IntStream.range(0, 20_000).mapToObj(i -> "l" + i + ": v").collect(Collectors.joining(", "));

        assertThat(refusal(kubeflow("labels: {" + labels + "}"))).hasMessageContaining("more than the 1 MiB");
    }

    @Test
    void theListOfWarningsIsBounded() {
        String unknown =
                IntStream.range(0, 5000).mapToObj(i -> "u" + i + ": 1\n").collect(Collectors.joining());

        assertThat(warnings(kubeflow(unknown))).hasSize(51).endsWith("and 4950 more warnings");
    }
}
