package dev.stoker.kinds.queue;

import dev.stoker.engine.kind.Effects;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueueStatus.Limits;
import dev.stoker.kinds.queue.Members.Member;
import dev.stoker.kinds.queue.QueueMessage.Claim;
import dev.stoker.kinds.queue.QueueMessage.Standing;
import dev.stoker.kinds.queue.QueueState.Waiter;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One decision about who is admitted, who waits and who is refused. Nobody passes the first that waits. */
final class Admissions {
    /** Bounds one transaction, as after a limit was raised. */
    private static final int MOST_AT_ONCE = 500;

    /** Bounds what the positions cost while a queue drains quickly. */
    private static final Duration TELL_INTERVAL = Duration.ofSeconds(1);

    private final Limits limits;
    private final Effects effects;
    private final Members members;
    private @Nullable Member joined;
    private @Nullable Member pushedBack;

    Admissions(Limits limits, QueueState state, Effects effects) {
        this.limits = limits;
        this.effects = effects;
        this.members = new Members(effects.entries(), state);
    }

    /** A claim of another epoch is made again when its sender hears of this one. */
    void take(ObjectKey sender, QueueMessage message) {
        Member known = members.find(sender);
        if (message instanceof Claim claim && claim.epoch().equals(members.state.epoch())) {
            if (known != null && known.claim().claim().equals(claim.claim())) {
                return;
            }
            if (known != null) {
                members.remove(known);
            }
            join(new Member(sender, claim));
        } else if (message instanceof QueueMessage.Release
                && known != null
                && known.claim().claim().equals(message.claim())) {
            members.remove(known);
        }
    }

    /** Does what the claims and the limits call for, and returns the queue's next state. */
    QueueState settle() {
        boolean counted = members.state.census() == null;
        if (counted && admit()) {
            refuseExcess();
        }
        Member waiter = joined == null ? null : members.find(joined.key());
        if (waiter != null && !waiter.holds()) {
            tell(waiter, members.state.waiting());
        }
        if (pushedBack != null) {
            tell(pushedBack, Members.FRONT + 1);
        }
        if (members.state.front().isEmpty()) {
            members.state = members.state.withFrontStale(false);
        } else if (members.state.frontStale()
                && effects.reached(members.state.frontToldAt().plus(TELL_INTERVAL))) {
            members.state.front().forEach(next -> tell(next.member(), 0));
            members.state = members.state.withFrontStale(false).withFrontToldAt(effects.now());
        }
        return members.state;
    }

    private void join(Member member) {
        boolean isNew = member.claim().standing() == Standing.NEW;
        if (isNew && !room().tooSmallFor(member.claim().charge()).isEmpty()) {
            refuseTooLarge(member);
        } else if (isNew && members.state.waiting() >= QueueKind.MAX_MEMBERS) {
            refuseTooMany(member, QueueKind.MAX_MEMBERS);
        } else {
            pushedBack = members.add(member);
            joined = member;
            members.state =
                    members.state.withUnchecked(members.state.unchecked() || (isNew && members.state.census() != null));
        }
    }

    /** Returns whether it has gone as far as it can. */
    private boolean admit() {
        for (int count = 0; !members.state.front().isEmpty(); count++) {
            if (count == MOST_AT_ONCE) {
                var unused = effects.reached(effects.now().plusMillis(1));
                return false;
            }
            Member first = members.state.front().get(0).member();
            if (room().hasPlace() && !room().tooSmallFor(first.claim().charge()).isEmpty()) {
                // A limit was lowered while it waited, and it would hold up all others for ever.
                members.remove(first);
                refuseTooLarge(first);
            } else if (room().lacks(first.claim().charge()).isEmpty()) {
                members.remove(first);
                var unused = members.add(new Member(first.key(), first.claim().as(Standing.HOLDING)));
                effects.send(
                        first.key(), new QueueMessage.Admitted(first.claim().claim()));
            } else {
                break;
            }
        }
        return true;
    }

    /** Only newcomers are refused, so a lower {@code maxWaiting} sends nobody away. */
    private void refuseExcess() {
        int most = QueueKind.mostWaiting(limits);
        if (members.state.waiting() > most) {
            List<Member> excess = members.state.unchecked()
                    ? members.waitingBehind(most)
                    : joined == null ? List.of() : List.of(joined);
            for (Member member : excess) {
                if (member.claim().standing() == Standing.NEW && member.equals(members.find(member.key()))) {
                    members.remove(member);
                    refuseTooMany(member, most);
                }
            }
        }
        members.state = members.state.withUnchecked(false);
    }

    /** @param otherwise its position, if it is not in the front */
    private void tell(Member member, int otherwise) {
        List<Waiter> front = members.state.front();
        int place = front.stream().map(Waiter::member).toList().indexOf(member);
        String why = place < 0
                ? "At least " + Members.FRONT + " others are ahead of it. It needs "
                        + Room.describe(member.claim().charge()) + "."
                : QueueDocument.whyWaiting(limits, members.state, place);
        effects.send(
                member.key(),
                new QueueMessage.Waiting(
                        member.claim().claim(),
                        place < 0 ? otherwise : place + 1,
                        "Waiting in queue " + name() + ". " + why));
    }

    private void refuseTooLarge(Member member) {
        refuse(
                member,
                true,
                "It can never fit into queue %s: its driver and executors need %s, and the queue's %s. Ask for less, or have the limit raised."
                        .formatted(
                                name(),
                                Room.describe(member.claim().charge()),
                                room().tooSmallFor(member.claim().charge())));
    }

    private void refuseTooMany(Member member, int most) {
        refuse(
                member,
                false,
                "Queue %s is full: at most %d may wait in it (maxWaiting). Restart the application later."
                        .formatted(name(), most));
    }

    private void refuse(Member member, boolean tooLarge, String why) {
        effects.send(member.key(), new QueueMessage.Refused(member.claim().claim(), tooLarge, why));
    }

    private Room room() {
        return Room.of(limits, members.state);
    }

    private String name() {
        return effects.key().name();
    }
}
