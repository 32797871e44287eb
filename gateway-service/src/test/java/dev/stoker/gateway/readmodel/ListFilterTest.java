package dev.stoker.gateway.readmodel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.gateway.testing.App;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListFilterTest {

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
        App app = new App("ns", "etl").label("team", "red").label("example.com/empty", "");

        assertThat(byLabel(selector).test(StatusSummary.of(app.accepted()))).isEqualTo(matches);
    }

    private static ListFilter byLabel(String selector) {
        return ListFilter.parse(name -> name.equals("label") ? List.of(selector) : List.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"=red", "team in red", "team in ()", "a b", "team='red'"})
    void whatIsNoSelectorIsRefused(String selector) {
        assertThatThrownBy(() -> byLabel(selector)).hasMessageStartingWith("label: expected");
    }
}
