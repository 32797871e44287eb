package dev.stoker.spec.kubeflow;

import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AirflowDriverTest {
    @Test
    void onlyAirflowsDriverStaysWhileItsSidecarsRun() {
        assertThat(staysWithSidecars("driver: {labels: {spark_kubernetes_operator: 'True'}}"))
                .isTrue();
        assertThat(staysWithSidecars("driver: {labels: {team: data}}")).isFalse();
    }

    private static boolean staysWithSidecars(String fields) {
        return read(kubeflow(fields)).spec().policy().retention().whileSidecarsRun();
    }
}
