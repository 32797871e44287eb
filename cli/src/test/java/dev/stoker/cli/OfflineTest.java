package dev.stoker.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OfflineTest extends CommandTestBase {

    @AfterEach
    void noServerWasAsked() {
        assertThat(gateway.requests).isEmpty();
    }

    @Test
    void validateNamesFileLineAndFieldOfEachFault() {
        String file =
                file("jobs.yaml", manifest("good") + "---\n" + manifest("bad").replace("1g", "lots"));

        Run run = stoker("validate", file);

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.out()).contains(file + ":1: good is valid", file + ":25: error: spec.driver.memory: ");
        assertThat(json(stoker("validate", file, "-o", "json").out())
                        .at("/findings/0/line")
                        .asInt())
                .isEqualTo(25);
    }

    @Test
    void aWarningFailsOnlyWhenStrict() {
        String file = file("job.yaml", manifest("etl") + "    corse: 1\n");

        assertThat(stoker("validate", file).out()).contains(":13: warning: spec.driver.corse");
        assertThat(stoker("validate", file).exit()).isZero();
        assertThat(stoker("validate", "--strict", file).exit()).isEqualTo(2);
    }

    @Test
    void validateFillsPlaceholders() {
        input = manifest("${JOB}");

        assertThat(stoker("validate", "--set", "JOB=etl").out()).isEqualTo("<stdin>:1: etl is valid\n");
    }

    @Test
    void convertKeepsOtherObjectsAndItsOutputIsValid() {
        input = manifest("a") + "---\nkind: ConfigMap\nmetadata: {name: jars}\n---\n" + manifest("b");

        Run run = stoker("convert", "--to", "apache");

        assertThat(run.out())
                .containsSubsequence("spark.apache.org/v1", "spark.driver.memory", "ConfigMap", "spark.apache.org/v1");
        input = run.out();
        assertThat(stoker("validate", "--strict").out()).contains("a is valid", "b is valid");
    }

    @Test
    void convertListsWhatTheTargetCannotSay() {
        input = manifest("etl")
                + "  restartPolicy: {type: OnFailure, onFailureRetries: 2, onFailureRetryInterval: 9}\n";

        Run run = stoker("convert", "--to", "apache");

        assertThat(run.exit()).isZero();
        assertThat(run.err()).contains("not converted: ");
        assertThat(stoker("convert", "--to", "apache", "--strict").out()).isEmpty();
    }

    @Test
    void convertPrintsNothingIfOneManifestIsBroken() {
        input = manifest("a") + "---\n" + manifest("b").replace("1g", "lots");

        Run run = stoker("convert", "--to", "kubeflow");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
    }
}
