package dev.stoker.gateway.dashboard.views;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinksTest {

    @Test
    void onlyAWebAddressBecomesTheSparkUiLink() {
        assertThat(Links.external("https://spark.invalid/etl")).isEqualTo("https://spark.invalid/etl");
        assertThat(Links.external("javascript:alert(1)//https://x")).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"//other.invalid", "/\\other.invalid", "https://other.invalid", "/ui/\r\nX: y", "/\t/x", ""})
    void signingInLeadsOnlyToOurOwnPages(String wanted) {
        assertThat(Links.ownPage(wanted)).isEqualTo("/");
    }
}
