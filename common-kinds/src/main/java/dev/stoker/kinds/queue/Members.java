package dev.stoker.kinds.queue;

import dev.stoker.engine.kind.Entries;
import dev.stoker.events.ObjectKey;
import dev.stoker.kinds.queue.QueueMessage.Claim;
import dev.stoker.kinds.queue.QueueMessage.Standing;
import dev.stoker.kinds.queue.QueueState.Waiter;
import dev.stoker.spec.Priority;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The applications that hold a place or wait for one, and their sums. Each is an entry of its own, and one that waits is
 * also in an index that sorts by turn. So adding or removing one costs the same however many there are.
 */
final class Members {
    /** How many of those that wait are kept told of their position. */
    static final int FRONT = 10;

    private static final String BY_KEY = "member/";
    private static final String BY_TURN = "turn/";

    /** A stored format. */
    record Member(ObjectKey key, Claim claim) {
        boolean holds() {
            return claim.standing() == Standing.HOLDING;
        }
    }

    private final Entries entries;
    QueueState state;

    Members(Entries entries, QueueState state) {
        this.entries = entries;
        this.state = state;
    }

    @Nullable
    Member find(ObjectKey key) {
        return entries.get(BY_KEY + key, Member.class);
    }

    /** It must be no member yet. Returns the one that it has pushed out of the front, if any. */
    @Nullable
    Member add(Member member) {
        entries.put(BY_KEY + member.key(), member);
        if (member.holds()) {
            state = state.withRunning(state.running() + 1)
                    .withUsed(state.used().plus(member.claim().charge()))
                    .withFrontStale(true);
            return null;
        }
        Waiter waiter = new Waiter(turn(member), member);
        entries.put(waiter.turn(), member);
        List<Waiter> front = new ArrayList<>(state.front());
        front.add(waiter);
        front.sort(Comparator.comparing(Waiter::turn));
        Waiter out = front.size() > FRONT ? front.remove(FRONT) : null;
        boolean overtook = front.contains(waiter)
                && (out != null || !front.get(front.size() - 1).equals(waiter));
        state = state.withWaiting(state.waiting() + 1)
                .withFront(List.copyOf(front))
                .withFrontStale(state.frontStale() || overtook);
        return out == null || out.equals(waiter) ? null : out.member();
    }

    void remove(Member member) {
        entries.remove(BY_KEY + member.key());
        if (member.holds()) {
            state = state.withRunning(state.running() - 1)
                    .withUsed(state.used().minus(member.claim().charge()))
                    .withFrontStale(true);
            return;
        }
        String turn = turn(member);
        entries.remove(turn);
        state = state.withWaiting(state.waiting() - 1);
        List<Waiter> front = new ArrayList<>(state.front());
        String last = front.get(front.size() - 1).turn();
        if (front.removeIf(waiter -> waiter.turn().equals(turn))) {
            if (state.waiting() > front.size()) {
                // From there on, and not from the start, where the store still has to step over all that were deleted.
                entries.names(BY_TURN, last, 1).forEach(next -> front.add(new Waiter(next, at(next))));
            }
            state = state.withFront(List.copyOf(front)).withFrontStale(true);
        }
    }

    /** Those that wait behind so many others, in order. */
    List<Member> waitingBehind(int others) {
        return entries.names(BY_TURN, "", Integer.MAX_VALUE).stream()
                .skip(others)
                .map(this::at)
                .toList();
    }

    private Member at(String turn) {
        return Objects.requireNonNull(entries.get(turn, Member.class));
    }

    private static String turn(Member member) {
        Claim claim = member.claim();
        return String.format(
                Locale.ROOT,
                "%s%07d %019d %s",
                BY_TURN,
                Priority.MAX - claim.priority(),
                ChronoUnit.NANOS.between(Instant.EPOCH, claim.since()),
                member.key());
    }
}
