package dev.stoker.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;

class CausesTest {
    @Test
    void aMissingClassIsNamed() {
        Throwable failure = failureWith("com.example.AbsentLoginModule required;");

        assertThat(failure).hasMessage("Failed to create new KafkaAdminClient");
        assertThat(Causes.root(failure)).contains("com.example.AbsentLoginModule");
    }

    @Test
    void aMistypedLoginIsNotQuoted() {
        Throwable failure = failureWith("org.apache.kafka.common.security.plain.PlainLoginModule required hunter2;");

        assertThat(failure).rootCause().hasMessageContaining("hunter2");
        assertThat(Causes.root(failure)).contains("sasl.jaas.config").doesNotContain("hunter2");
    }

    /** The client fails while it is built, before it connects. */
    private static Throwable failureWith(String login) {
        return catchThrowable(() -> Admin.create(Map.of(
                        "bootstrap.servers", "127.0.0.1:1",
                        "security.protocol", "SASL_PLAINTEXT",
                        "sasl.mechanism", "PLAIN",
                        "sasl.jaas.config", login))
                .close());
    }
}
