package dev.stoker.backup.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.stoker.cli.backup.Backups;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class FailuresTest {
    /** The client fails while it is built, before it connects. */
    @Test
    void aMistypedLoginIsNamedAndNotQuoted() {
        Backups.Kafka kafka = new Backups.Kafka(
                Map.of(
                        "bootstrap.servers", "127.0.0.1:1",
                        "security.protocol", "SASL_PLAINTEXT",
                        "sasl.mechanism", "PLAIN",
                        "sasl.jaas.config",
                                "org.apache.kafka.common.security.plain.PlainLoginModule required hunter2;"),
                "stoker.");

        KafkaException failure = catchThrowableOfType(KafkaException.class, () -> new Clients(kafka).close());

        assertThat(failure).rootCause().hasMessageContaining("hunter2");
        assertThat(Failures.of(failure, kafka).getMessage())
                .contains("sasl.jaas.config", "--command-config")
                .doesNotContain("hunter2");
    }
}
