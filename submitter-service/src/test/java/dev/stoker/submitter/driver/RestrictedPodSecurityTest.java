package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.submitter.spark.UnbuildableException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestrictedPodSecurityTest {
    private static final String USER = "spark.stoker.restricted.runAsUser";

    @Test
    void itReachesEveryContainerAndYieldsToTheManifest() {
        String template =
                "spec: {securityContext: {runAsUser: 7}, initContainers: [{name: a}], containers: [{name: b}]}";
        Built built = Built.from(workload().conf(USER, "185").driver(template, "main", null));

        assertThat(built.pod().at("/spec/securityContext"))
                .isEqualTo(yaml("{runAsUser: 7, runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}"));
        assertThat(built.pod().findValues("allowPrivilegeEscalation"))
                .hasSize(3)
                .containsOnly(yaml("false"));
        assertThat(built.executorTemplate()
                        .at("/spec/securityContext/runAsUser")
                        .asInt())
                .isEqualTo(185);
    }

    @Test
    void anEmptyValueSwitchesItOff() {
        assertThat(Built.from(workload().conf(USER, "")).pod().findValues("securityContext"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "spark", "9999999999"})
    void aUserThatIsRootOrNoIdIsRefused(String user) {
        assertThatThrownBy(() -> workload().conf(USER, user).build())
                .isInstanceOf(UnbuildableException.class)
                .hasMessageContaining("expected a user id above 0");
    }
}
