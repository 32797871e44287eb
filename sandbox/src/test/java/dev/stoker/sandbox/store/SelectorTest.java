package dev.stoker.sandbox.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectorTest {
    private static final JsonNode POD = ObjectJson.parse("""
            metadata: {name: pi, namespace: team, labels: {stoker.dev/attempt: "2", role: driver}}
            status: {phase: Running}
            """);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            role=driver,stoker.dev/attempt==2 | '' | true
            role!=driver                      | '' | false
            absent!=x                         | '' | true
            role in (executor, driver),role   | '' | true
            role notin (executor,driver)      | '' | false
            absent notin (true),!absent       | '' | true
            absent                            | '' | false
            '' | metadata.name=pi,status.phase!=Failed | true
            '' | spec.nodeName=                        | true
            '' | spec.nodeName=other                   | false
            """)
    void everyTermMustHold(String labels, String fields, boolean chosen) {
        assertThat(Selector.of("team", labels, fields).matches(POD)).isEqualTo(chosen);
        assertThat(Selector.of("other", labels, fields).matches(POD)).isFalse();
    }

    @Test
    void aMalformedTermIsNamed() {
        assertThatThrownBy(() -> Selector.of("", "role in driver", "")).hasMessageContaining("role in driver");
    }
}
