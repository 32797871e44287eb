package dev.stoker.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** What {@code backup} and {@code restore} say before they need Kafka. */
class BackupOptionsTest extends CommandTestBase {
    private static final String BROKER = "--bootstrap-server=127.0.0.1:1";

    @Test
    void bothAreInTheHelpAndTheCompletion() {
        assertThat(stoker("--help").out()).contains("backup", "restore");
        assertThat(stoker("restore", "--help").out()).contains("--partitions", "--command-config", "Examples:");
        assertThat(stoker("completion").out()).contains("--bootstrap-server", "--replication-factor");
    }

    @Test
    void aWrongOptionIsNamed() {
        assertThat(refusal("backup", "new")).contains("--bootstrap-server HOST:PORT");
        assertThat(refusal("backup", "new", BROKER, "--topic-prefix", "a/b")).contains("--topic-prefix must be");
        assertThat(refusal("backup", "new", BROKER, "--command-config", "absent"))
                .contains("Cannot read absent");
        assertThat(refusal("backup", "new", "--command-config", file("bad", "a=\\u12")))
                .contains("not a properties file");
        assertThat(refusal("restore", "old", BROKER, "--partitions", "0")).contains("--partitions must be from 1");
        assertThat(refusal("restore", BROKER)).contains("FILE");
    }

    @Test
    void aBackupReplacesOnlyARegularFileAndOnlyByForce() {
        assertThat(refusal("backup", file("old", "earlier"), BROKER)).contains("--force");
        assertThat(refusal("backup", folder.toString(), BROKER, "--force")).contains("regular file");
        assertThat(refusal("backup", "-", BROKER)).contains("regular file");
    }

    @Test
    void theJarAloneSaysWhereTheKafkaClientIs() {
        environment.put("KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:1");

        assertThat(refusal("restore", "old")).contains("Run bin/stoker restore");
    }

    private String refusal(String... arguments) {
        Run run = stoker(arguments);
        assertThat(run.exit()).isEqualTo(2);
        return run.err();
    }
}
