package dev.stoker.gateway.readmodel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.gateway.testing.App;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class RemovedIndexTest {
    private final AtomicReference<Instant> now = new AtomicReference<>(App.EPOCH.plusSeconds(100));
    private final RemovedIndex index =
            new RemovedIndex(Duration.ofHours(1), 2, ((InstantSource) now::get).withZone(ZoneOffset.UTC));

    private static Listed removed(String name, int second) {
        return new Listed(
                StatusSummary.of(new App("team", name).succeeded(true).withRemovedAt(App.EPOCH.plusSeconds(second))),
                1);
    }

    @Test
    void thoseRemovedFirstAreForgottenPastTheLimitOrTheRetentionAndItSaysSinceWhenItIsComplete() {
        Listed first = removed("a", 10);

        assertThat(index.add(List.of(removed("b", 30), first, removed("c", 20), first)))
                .containsExactly(first.summary().uid());
        assertThat(index.completeSince()).isEqualTo(App.EPOCH.plusSeconds(10));

        now.set(App.EPOCH.plusSeconds(3600 + 25));
        assertThat(index.after(null))
                .extracting(listed -> listed.summary().key().name())
                .containsExactly("b");
        assertThat(index.completeSince()).isEqualTo(App.EPOCH.plusSeconds(25));
    }
}
