package dev.stoker.spec.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LossesTest {
    public record LaterShape(String container, String cpuLimit, boolean unchanged) {}

    @Test
    void aNewComponentThatAConversionDropsIsReportedByItsName() {
        LaterShape source = new LaterShape("main", "2", true);
        LaterShape converted = new LaterShape("spark", "", true);

        assertThat(Losses.ofOtherComponents("driver.", source, converted))
                .containsExactly("driver.cpuLimit: is left out");
    }
}
