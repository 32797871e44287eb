package dev.stoker.gc.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Input;
import dev.stoker.engine.Output;
import dev.stoker.engine.Sender;
import dev.stoker.engine.Store;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.attempts.AttemptArchive;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.status.StatusDocument;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What must hold of the records that gc publishes for one name, whatever it was fed. */
final class Promises {
    private final Set<AttemptId> ordered = new HashSet<>();
    private final Set<String> answered = new HashSet<>();
    private final Map<String, Reason> outcomes = new HashMap<>();
    private final Map<String, Long> revisions = new HashMap<>();
    private final Map<String, Long> sequences = new HashMap<>();
    private AttemptId mayExist;
    private DriverOrder order;
    private DriverOrder inspection;
    private ApplicationStatus status;

    void check(Input input, Decision decision, Application after, Instant now) {
        if (input instanceof ApplicationInput.Reported reported
                && reported.report() instanceof DriverRemoved removed
                && removed.id().equals(mayExist)) {
            mayExist = null;
        }
        ApplicationStatus before = status;
        for (Output output : decision.outputs()) {
            if (output.value() instanceof ApplicationEvent event) {
                assertThat(event.sequence())
                        .as("event sequence")
                        .isEqualTo(sequences.merge(event.uid(), 1L, Long::sum));
            } else if (output.value() instanceof RemoveStray stray) {
                assertThat(stray.id()).as("a stray's attempt").isNotEqualTo(mayExist);
            } else if (output.value() instanceof DriverOrder.UnknownDriver unknown) {
                throw new AssertionError("a pod of an attempt that gc ordered is unknown: " + unknown);
            } else if (output.topic() == Topic.DRIVERS
                    && output.key().equals(input.key().toString())) {
                checkOrder((DriverOrder) output.value());
            } else if (output.key()
                    .equals(InspectDriver.keyOf(new ApplicationKey(
                            input.key().namespace(), input.key().name())))) {
                inspection = (DriverOrder) output.value();
            } else if (output.topic() == Topic.STATUS) {
                checkStatus((ApplicationStatus) output.value());
            }
        }
        if (input instanceof ApplicationInput.Submit submit) {
            checkAnswer(submit.sender(), decision);
        } else if (input instanceof ApplicationInput.Control command) {
            checkAnswer(command.sender(), decision);
        } else if (before != null && before.state().isFinal() && status != null) {
            assertThat(status.state()).as("a final state, unless someone asks").isEqualTo(before.state());
        }
        checkWhole(after, now);
    }

    private void checkOrder(DriverOrder next) {
        if (next instanceof RunDriver run && run.running()) {
            assertThat(order).as("what an order about a running driver follows").isInstanceOf(RunDriver.class);
            assertThat(next.id()).isEqualTo(mayExist);
        } else if (next instanceof RunDriver) {
            assertThat(mayExist)
                    .as("the driver that may exist when another is ordered")
                    .isNull();
            assertThat(ordered.add(next.id()))
                    .as("%s is ordered once", next.id())
                    .isTrue();
            mayExist = next.id();
        } else {
            assertThat(next == null ? null : next.id())
                    .as("the attempt of an order")
                    .isEqualTo(mayExist);
        }
        order = next;
    }

    private void checkStatus(ApplicationStatus next) {
        status = next;
        if (next == null) {
            assertThat(order).as("the order of a removed application").isNull();
            return;
        }
        assertThat(next.revision()).as("revision").isEqualTo(revisions.merge(next.uid(), 1L, Long::sum));
        assertThat(next.message()).as("the message in %s", next.state()).isNotBlank();
        assertThat(next.attempts()).hasSizeLessThanOrEqualTo(AttemptArchive.SHOWN);
        assertThat(next.finishedAt() != null)
                .as("finishedAt in %s", next.state())
                .isEqualTo(next.state().isFinal());
        for (Attempt attempt : next.attempts()) {
            Reason first = outcomes.putIfAbsent(next.uid() + "/" + attempt.number(), attempt.reason());
            assertThat(first).as("the first outcome").isIn(null, attempt.reason());
        }
    }

    private void checkAnswer(Sender sender, Decision decision) {
        List<RequestAnswered> answers = decision.outputs().stream()
                .map(Output::value)
                .filter(RequestAnswered.class::isInstance)
                .map(RequestAnswered.class::cast)
                .toList();
        assertThat(answers).extracting(RequestAnswered::requestId).containsExactly(sender.requestId());
        if (!answered.add(sender.requestId())) {
            assertThat(answers.get(0).result())
                    .as("a repeat's result")
                    .isIn(Result.REPEATED, Result.CONFLICT, Result.NOT_FOUND);
            assertThat(decision.writes().keySet()).noneMatch(entry -> entry.store() == Store.RECEIPTS);
        }
    }

    private void checkWhole(Application app, Instant now) {
        assertThat(status).as("the published status").isEqualTo(app == null ? null : StatusDocument.of(app));
        if (app != null && app.wakeAt() != null) {
            assertThat(app.wakeAt()).isAfter(now);
        }
        if (inspection != null) {
            assertThat(order)
                    .as("the order while an inspection is on the topic")
                    .isInstanceOf(RunDriver.class);
            assertThat(inspection.id()).as("the inspected attempt").isEqualTo(order.id());
        }
        if (order instanceof RunDriver) {
            assertThat(status.state())
                    .as("the state while a driver is wanted")
                    .isIn(State.ACCEPTED, State.STARTING, State.RUNNING);
        }
        if (status != null && (status.state() == State.STOPPED || status.state() == State.SUSPENDED)) {
            assertThat(mayExist).as("the driver in %s", status.state()).isNull();
        }
    }
}
