package dev.stoker.gc.lifecycle.queueing;

import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.attempts.Attempts;
import dev.stoker.gc.lifecycle.attempts.Settling;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Seat;
import dev.stoker.kinds.queue.QueueMessage;
import dev.stoker.spec.sizing.Charge;

/** Takes in what a queue says to an application that waits in it. */
public final class QueueAnswers {
    private QueueAnswers() {}

    /** A place that was granted to an earlier claim is not leaked: the word that ended that claim is on its way. */
    public static void take(WorkingCopy app, QueueMessage answer) {
        Seat seat = app.seat;
        if (seat == null || !seat.waits() || !seat.claimId().equals(answer.claim())) {
            return;
        }
        if (answer instanceof QueueMessage.Admitted) {
            Seats.admit(app, seat);
        } else if (answer instanceof QueueMessage.Waiting waiting) {
            app.seat = seat.withPlace(seat.place().withPosition(waiting.position()))
                    .withMessage(waiting.message());
        } else if (answer instanceof QueueMessage.Refused refused) {
            String message = refused.tooLarge()
                    ? Charge.whyUnknown(app.context.spec().workload(), app.context.sparkDefaults())
                            .map(why -> "Queue " + seat.place().name() + " cannot tell what it needs: " + why)
                            .orElse(refused.message())
                    : refused.message();
            Attempts.interrupt(app, DesiredState.FAIL, Reason.SUBMISSION_FAILED, message);
            Settling.settle(app, () -> app.warn(Reason.SUBMISSION_FAILED.toString(), message));
            app.seat = null;
        }
    }
}
