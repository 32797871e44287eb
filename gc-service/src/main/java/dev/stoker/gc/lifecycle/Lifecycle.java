package dev.stoker.gc.lifecycle;

import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Topic;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;

/**
 * Decides what an input does to an application.
 *
 * <p>A decision has two halves. First the input changes what is known or wanted: {@link Admission}, {@link Commands}
 * and {@link Reports}. Then {@link Progress} does whatever that and the clock now call for, and notes when to look
 * again. A timer has no first half, so a stale one is harmless.
 *
 * <p>It keeps these properties for any order and repetition of inputs:
 *
 * <ul>
 *   <li>every request gets an answer, and a request id or idempotency key acts once;
 *   <li>a driver is ordered only after the submitter has confirmed that the last one under that name is gone;
 *   <li>an attempt is ordered to run once, and its first outcome stands;
 *   <li>a pod is removed only on a recorded decision about its attempt, or on request;
 *   <li>an application that is not final has a message that says what it waits for.
 * </ul>
 */
public final class Lifecycle {
    private final LifecycleSettings settings;
    private final Instant listeningSince;

    /** @param listeningSince since when inputs have been arriving here; see {@link Deadlines} */
    public Lifecycle(LifecycleSettings settings, Instant listeningSince) {
        this.settings = settings;
        this.listeningSince = listeningSince;
    }

    public Decision decide(Memory memory, Input input, Instant now) {
        Step step = new Step(settings, listeningSince, memory, input.key(), now);
        if (input instanceof Input.Submit submit) {
            return request(step, submit.sender(), () -> Admission.submit(step, submit));
        }
        if (input instanceof Input.Command command) {
            return request(step, command.sender(), () -> Commands.obey(step, command));
        }
        if (input instanceof Input.RemoveUnknown remove) {
            return request(step, remove.sender(), () -> UnmatchedPods.removeUnknown(step));
        }
        if (input instanceof Input.Orphan orphan) {
            return request(step, orphan.sender(), () -> Ownership.orphan(step, orphan.sender()));
        }
        if (input instanceof Input.LookUp lookUp) {
            return request(step, lookUp.sender(), () -> Ownership.lookUp(step, lookUp.sender()));
        }
        if (input instanceof Input.Reported reported) {
            Reports.take(step, reported.report());
        } else if (input instanceof Input.Disrupted disrupted) {
            Reports.take(step, disrupted.preemption());
        }
        return step.decision(step.settle());
    }

    private static Decision request(Step step, Input.Sender sender, Supplier<Answer> act) {
        Receipt.Answered first = RequestReceipts.find(step, sender);
        Answer answer;
        if (first != null) {
            answer = Answer.repeating(first, List.of());
        } else {
            answer = act.get();
            step.keep(RequestReceipts.idOf(sender), answer.receipt(null, step.now));
        }
        Application after = step.settle();
        boolean same = after != null && after.definition().uid().equals(answer.uid());
        step.publish(
                Topic.EVENTS,
                new RequestAnswered(
                        sender.requestId(),
                        step.key.namespace(),
                        step.key.name(),
                        step.now,
                        answer.result(),
                        answer.message(),
                        List.of(),
                        answer.warnings(),
                        after != null && same ? StatusDocument.of(after) : null));
        return step.decision(after);
    }
}
