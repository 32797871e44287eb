package dev.stoker.gateway.readmodel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabelSelectorTest {

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "team=red | true", "team == red | true", "team=blue | false", "team!=blue | true", "absent!=x | true",
                "team | true", "!team | false", "!absent | true", "example.com/empty= | true", "absent= | false",
                "team in (blue, red),example.com/empty | true", "team notin (blue,red) | false",
                        "team=red,absent | false"
            })
    void selectorsMeanWhatTheyDoInKubernetes(String selector, boolean matches) {
        Map<String, String> labels = Map.of("team", "red", "example.com/empty", "");
        LabelSelector parsed = LabelSelector.parse(List.of(selector));

        assertThat(parsed.matches(labels)).isEqualTo(matches);
        assertThat(parsed.mayMatch(LabelSelector.bitsOf(labels)) || !matches)
                .as("its bits rule out no match")
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"=red", "team in red", "team in ()", "a b", "team='red'"})
    void whatIsNoSelectorIsRefused(String selector) {
        assertThatThrownBy(() -> LabelSelector.parse(List.of(selector))).hasMessageStartingWith("label: expected");
    }
}
