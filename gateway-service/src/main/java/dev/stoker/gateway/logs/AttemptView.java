package dev.stoker.gateway.logs;

import dev.stoker.connectors.kubernetes.PodContainer;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.State;
import dev.stoker.gateway.problem.ProblemException;
import java.util.Optional;

/** What a status says about where one attempt's log is. The attempt may still lie ahead. */
record AttemptView(ApplicationStatus status, int number) {

    /** Between two attempts a follower gets the coming one, and any other reader the last. */
    static AttemptView chosen(ApplicationStatus status, LogParameters query) {
        Integer asked = query.attempt();
        if (asked != null) {
            if (asked > status.attempt() && (!query.follow() || status.state().isFinal())) {
                String last = status.attempt() == 0 ? "it has had none" : "the last is " + status.attempt();
                throw new ProblemException(404, "There is no attempt " + asked + ": " + last + ".");
            }
            return new AttemptView(status, asked);
        }
        AttemptView last = new AttemptView(status, Math.max(1, status.attempt()));
        boolean between = !status.state().isFinal() && status.state() != State.STOPPING && last.hasEnded();
        return query.follow() && between ? new AttemptView(status, last.number + 1) : last;
    }

    AttemptId id() {
        return new AttemptId(status.namespace(), status.name(), status.uid(), number);
    }

    /** Also for one that will never begin. */
    boolean hasEnded() {
        return status.state().isFinal()
                || number < status.attempt()
                || attempt().map(attempt -> attempt.reason() != null).orElse(false);
    }

    /** Ended, and past the grace period in which a driver that was told to stop may still write. */
    boolean isOver() {
        return hasEnded() && (number < status.attempt() || status.state() != State.STOPPING);
    }

    /** The driver's container, where its pod exists and may have written something. */
    Optional<PodContainer> driver() {
        ApplicationStatus.Driver driver = status.driver();
        boolean started = attempt().map(attempt -> attempt.startedAt() != null).orElse(false);
        return number == status.attempt() && driver != null && !driver.gone() && (started || hasEnded())
                ? Optional.of(new PodContainer(status.namespace(), driver.podName(), driver.container()))
                : Optional.empty();
    }

    /** The last lines that its status has, where it failed. */
    Optional<String> logTail() {
        return attempt()
                .map(Attempt::logTail)
                .filter(text -> !text.isEmpty())
                .map(text -> text.endsWith("\n") ? text : text + "\n");
    }

    private Optional<Attempt> attempt() {
        return status.attempts().stream()
                .filter(attempt -> attempt.number() == number)
                .findFirst();
    }
}
