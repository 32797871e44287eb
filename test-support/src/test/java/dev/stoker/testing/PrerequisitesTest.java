package dev.stoker.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opentest4j.TestAbortedException;

class PrerequisitesTest {
    @TempDir
    Path checkout;

    @Test
    void samplesAreFoundFromTheCheckout() throws IOException {
        Path crds = Files.createDirectories(checkout.resolve("outside/crds"));

        assertThat(given("outside", "1").sample("crds")).isEqualTo(crds);
    }

    @ParameterizedTest
    @CsvSource({
        "'',      '', true,  set STOKER_TEST_SAMPLES",
        "'',      1,  false, set STOKER_TEST_SAMPLES",
        "outside, '', true,  lacks",
        "outside, 1,  false, lacks",
        "none,    1,  true,  is none"
    })
    void missingSamplesSkipATestOrFailIt(String samples, String required, boolean skipped, String reason) {
        assertThatThrownBy(() -> given(samples, required).sample("crds"))
                .isInstanceOf(skipped ? TestAbortedException.class : AssertionError.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aMissingProgramSkipsATestOrFailsIt() {
        assertThatThrownBy(() -> given("none", "").program("kcat")).isInstanceOf(TestAbortedException.class);
        assertThatThrownBy(() -> given("none", "1").program("kcat"))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("kcat is not installed");
    }

    private Prerequisites given(String samples, String required) {
        return new Prerequisites(
                Map.of("STOKER_TEST_SAMPLES", samples, "STOKER_REQUIRE_TOOLS", required, "PATH", checkout.toString()),
                checkout);
    }
}
