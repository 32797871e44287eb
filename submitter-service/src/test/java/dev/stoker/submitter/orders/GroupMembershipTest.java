package dev.stoker.submitter.orders;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class GroupMembershipTest {
    private final AtomicLong now = new AtomicLong();
    private final GroupMembership membership = new GroupMembership(Duration.ofNanos(10), now::get, () -> {});

    @Test
    void aCommitAnswersOnlyThoseWhoAskedBeforeItBegan() {
        CompletableFuture<Void> before = membership.prove();
        List<CompletableFuture<Void>> during = new ArrayList<>();

        membership.answer(() -> during.add(membership.prove()));

        assertThat(before).isCompleted();
        assertThat(during.get(0)).isNotDone();
        membership.answer(() -> false);
        assertThat(during.get(0)).isCompletedExceptionally();
    }

    @Test
    void aProofAgesFromWhenItWasAskedForSoAFreezeDuringTheCommitUsesItUp() {
        membership.answer(() -> true);
        assertThat(membership.proveUnlessRecent()).isCompleted();

        membership.answer(() -> now.addAndGet(10) > 0);

        assertThat(membership.proveUnlessRecent()).isNotDone();
    }
}
