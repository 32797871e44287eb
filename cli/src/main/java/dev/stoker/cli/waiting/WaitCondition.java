package dev.stoker.cli.waiting;

import dev.stoker.cli.failure.Exit;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import java.util.Optional;

/** When the wait for an application is over. */
public sealed interface WaitCondition {
    /** The application's end; the exit code is its outcome. */
    WaitCondition END = new Reaching(State.SUCCEEDED);

    /** Its removal. */
    WaitCondition GONE = new Gone();

    /** The exit code if the wait is over; empty to wait on. */
    Optional<Exit> exitIfMet(ApplicationStatus status);

    /** A state. An application that ends without it gives its outcome, or failure if that is a success. */
    record Reaching(State state) implements WaitCondition {
        @Override
        public Optional<Exit> exitIfMet(ApplicationStatus status) {
            boolean hasRun = state == State.RUNNING && status.state() == State.SUCCEEDED;
            if (status.state() == state || hasRun) {
                return Optional.of(Exit.OK);
            }
            return status.state().isFinal()
                    ? Optional.of(status.state() == State.STOPPED ? Exit.STOPPED : Exit.FAILED)
                    : Optional.empty();
        }
    }

    /** No driver runs any more, whatever the outcome. */
    record AtRest() implements WaitCondition {
        @Override
        public Optional<Exit> exitIfMet(ApplicationStatus status) {
            return status.state().isFinal() || status.state() == State.SUSPENDED
                    ? Optional.of(Exit.OK)
                    : Optional.empty();
        }
    }

    /** No status satisfies it. */
    record Gone() implements WaitCondition {
        @Override
        public Optional<Exit> exitIfMet(ApplicationStatus status) {
            return Optional.empty();
        }
    }
}
