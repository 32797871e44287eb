package dev.stoker.gc.lifecycle;

import dev.stoker.events.Reason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where an application is headed.
 *
 * @param startedAt when its first driver started, since it last started afresh
 * @param arrivedAt when it became suspended or final
 * @param deleting whether it is removed as soon as its driver is gone
 */
record Course(
        Aim aim,
        @Nullable Reason reason,
        String message,
        @Nullable Instant nextAttemptAt,
        @Nullable Instant startedAt,
        @Nullable Instant arrivedAt,
        @Nullable Instant expiresAt,
        boolean deleting) {

    /** What is wanted. Only under {@link #RUN} is there an attempt that has not ended. */
    enum Aim {
        /** Start an attempt, once the last driver is gone and the backoff is over. */
        START,
        RUN,
        SUSPEND,
        SUCCEED,
        FAIL,
        STOP;

        boolean ends() {
            return this == SUCCEED || this == FAIL || this == STOP;
        }
    }

    static Course afresh(@Nullable Reason reason, String message) {
        return new Course(Aim.START, reason, message, null, null, null, null, false);
    }

    Course toward(Aim next, @Nullable Reason because, String saying) {
        return new Course(next, because, saying, null, startedAt, null, null, deleting);
    }

    Course retrying(Reason because, String saying, Instant at) {
        return new Course(Aim.START, because, saying, at, startedAt, null, null, deleting);
    }

    Course started(Instant at) {
        return new Course(
                aim,
                reason,
                message,
                nextAttemptAt,
                startedAt == null ? at : startedAt,
                arrivedAt,
                expiresAt,
                deleting);
    }

    Course arrived(Instant at) {
        return new Course(aim, reason, message, nextAttemptAt, startedAt, at, expiresAt, deleting);
    }

    Course expiring(@Nullable Instant at) {
        return new Course(aim, reason, message, nextAttemptAt, startedAt, arrivedAt, at, deleting);
    }

    Course deleted() {
        return new Course(aim, reason, message, nextAttemptAt, startedAt, arrivedAt, expiresAt, true);
    }

    @Nullable
    Instant finishedAt() {
        return aim.ends() ? arrivedAt : null;
    }
}
