package dev.stoker.watcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.spec.Secrets;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.quarkus.test.common.WithTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.reactive.messaging.memory.InMemoryConnector;
import jakarta.enterprise.inject.Any;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

@QuarkusTest
@WithTestResource(Surroundings.class)
class WatcherTest {
    @Inject
    KubernetesClient client;

    @Inject
    @Any
    InMemoryConnector connector;

    @Test
    void aDriverIsReportedFromItsStartUntilItIsGone() {
        TestPod driver = TestPod.driver();
        driver.pod().getMetadata().setResourceVersion(null);
        Pod pod = client.resource(driver.pod()).create();
        String uid = pod.getMetadata().getUid();

        setStatus(pod, driver.running());
        reported(DriverObserved.class, report -> report.podUid().equals(uid) && report.ready());
        setStatus(pod, driver.exits(3, "Error", "boom " + Surroundings.SECRET, 9));
        client.resource(pod).delete();

        DriverGone gone = reported(DriverGone.class, report -> report.podUid().equals(uid));
        assertThat(gone.id()).isEqualTo(TestPod.ATTEMPT);
        assertThat(gone.outcome().exitCode()).isEqualTo(3);
        assertThat(gone.outcome().logTail()).isEqualTo("boom " + Secrets.REDACTED);
    }

    @Test
    void aDriverThatVanishedBeforeTheWatcherStartedIsNoticed() {
        DriverGone gone = reported(DriverGone.class, report -> report.podUid().equals(Surroundings.VANISHED));

        assertThat(gone.outcome().reason()).isEqualTo(Reason.DRIVER_DELETED);
    }

    private void setStatus(Pod pod, TestPod like) {
        Pod current = client.resource(pod).get();
        current.setStatus(like.pod().getStatus());
        client.resource(current).updateStatus();
    }

    private <T extends DriverReport> T reported(Class<T> type, Predicate<T> wanted) {
        return await().atMost(Duration.ofSeconds(60))
                .until(() -> sent(type).stream().filter(wanted).toList(), found -> !found.isEmpty())
                .get(0);
    }

    private <T extends DriverReport> List<T> sent(Class<T> type) throws UnreadableRecordException {
        List<T> reports = new ArrayList<>();
        for (var message :
                connector.<ProducerRecord<String, byte[]>>sink("records").received()) {
            assertThat(message.getPayload().topic()).isEqualTo("stoker.driver-status");
            assertThat(message.getPayload().key()).isEqualTo("team/etl");
            RecordJson.read(message.getPayload().value(), type).ifPresent(reports::add);
        }
        return reports;
    }
}
