package dev.stoker.connectors.kubernetes;

import static dev.stoker.connectors.kubernetes.LeaseLock.Acquisition.HELD_BY_ANOTHER;
import static dev.stoker.connectors.kubernetes.LeaseLock.Acquisition.RENEWED;
import static dev.stoker.connectors.kubernetes.LeaseLock.Acquisition.TAKEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.server.mock.EnableKubernetesMockClient;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

@EnableKubernetesMockClient(crud = true, https = false)
class LeaseLockTest {
    KubernetesClient client;

    private final AtomicLong nanos = new AtomicLong();
    private final AtomicInteger processes = new AtomicInteger();

    private LeaseLock process(String replica) {
        return new LeaseLock(
                client,
                "ops",
                "stoker-watcher",
                replica,
                "p" + processes.incrementAndGet(),
                Clock.systemUTC(),
                nanos::get);
    }

    private LeaseLock leader(String replica) {
        LeaseLock lock = process(replica);
        assertThat(lock.takeOrRenew()).isEqualTo(TAKEN);
        return lock;
    }

    private void pass(Duration time) {
        nanos.addAndGet(time.toNanos());
    }

    @Test
    void aLeaderThatRenewsIsNeverReplaced() {
        LeaseLock leader = leader("a");
        LeaseLock standby = process("b");

        for (int round = 0; round < 5; round++) {
            assertThat(standby.takeOrRenew()).isEqualTo(HELD_BY_ANOTHER);
            pass(Duration.ofSeconds(5));
            assertThat(leader.takeOrRenew()).isEqualTo(RENEWED);
        }
    }

    @Test
    void aFrozenLeaderKnowsThatItHasLostBeforeItIsReplaced() {
        LeaseLock frozen = leader("a");
        LeaseLock standby = process("b");
        standby.takeOrRenew();

        pass(LeaseLock.TRUSTED);
        assertThat(frozen.isHeld()).isFalse();
        assertThat(standby.takeOrRenew()).isEqualTo(HELD_BY_ANOTHER);

        pass(LeaseLock.DURATION.minus(LeaseLock.TRUSTED));
        assertThat(standby.takeOrRenew()).isEqualTo(TAKEN);
        assertThat(List.of(frozen.takeOrRenew(), frozen.takeOrRenew())).containsOnly(HELD_BY_ANOTHER);
    }

    @Test
    void aLeaderWhoseTrustLapsedBeginsANewTerm() {
        LeaseLock leader = leader("a");

        pass(LeaseLock.TRUSTED);

        assertThat(leader.takeOrRenew()).isEqualTo(TAKEN);
    }

    @Test
    void aRestartedReplicaTakesOverAtOnceAndItsNamesakeDoesNotTakeItBack() {
        LeaseLock old = leader("watcher_1");

        LeaseLock restarted = leader("watcher_1");

        assertThat(List.of(old.takeOrRenew(), old.takeOrRenew())).containsOnly(HELD_BY_ANOTHER);
        assertThat(restarted.takeOrRenew()).isEqualTo(RENEWED);
    }

    @Test
    void aLeaderThatShutsDownIsToldSoAndReleasesTheLease() {
        List<String> told = new CopyOnWriteArrayList<>();
        Leadership leadership = new Leadership(process("a"), new Leadership.Listener() {
            @Override
            public void onElected() {
                told.add("elected");
            }

            @Override
            public void onDeposed() {
                told.add("deposed");
            }
        });
        leadership.start();
        await().atMost(Duration.ofSeconds(60)).until(leadership::isLeader);

        leadership.close();

        assertThat(told).containsExactly("elected", "deposed");
        assertThat(process("b").takeOrRenew()).isEqualTo(TAKEN);
    }
}
