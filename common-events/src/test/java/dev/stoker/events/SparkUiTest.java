package dev.stoker.events;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SparkUiTest {
    @Test
    void aPortForwardKeepsTheServicesPortUnlessOnlyRootMayListenOnIt() {
        assertThat(new SparkUi("ui", 4050, "ui.team.svc:4050", null, null).portForward("team"))
                .isEqualTo(new SparkUi.PortForward(
                        "kubectl port-forward -n team service/ui 4050:4050", "http://localhost:4050"));
        assertThat(new SparkUi("ui", 80, "ui.team.svc:80", null, null).portForward("team"))
                .isEqualTo(new SparkUi.PortForward(
                        "kubectl port-forward -n team service/ui 4040:80", "http://localhost:4040"));
    }
}
