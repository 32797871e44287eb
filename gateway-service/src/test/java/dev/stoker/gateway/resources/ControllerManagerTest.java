package dev.stoker.gateway.resources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.kinds.queue.QueueKind;
import dev.stoker.kinds.schedule.ScheduleKind;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControllerManagerTest {
    private record Settings(
            boolean kubeflow, boolean apache, boolean schedules, boolean queues, Duration statusInterval, int workers)
            implements ResourcesConfig {}

    @ParameterizedTest
    @CsvSource({"true, true, true", "false, true, false", "true, false, false"})
    void schedulesNeedKubeflowsGroupAndQueuesDoNot(boolean kubeflow, boolean schedules, boolean handled) {
        var kinds = ControllerManager.enabledKinds(new Settings(kubeflow, true, schedules, true, Duration.ZERO, 1));

        assertThat(kinds.contains(ScheduleKind.NAMES)).isEqualTo(handled);
        assertThat(kinds).contains(QueueKind.NAMES);
    }
}
