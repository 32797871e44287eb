package dev.stoker.gc.lifecycle;

import org.jspecify.annotations.Nullable;

/** Where the answer to a request is kept, so that the request counts once. */
final class RequestReceipts {
    private static final String PREFIX = "request/";

    private RequestReceipts() {}

    static String idOf(Input.Sender sender) {
        return PREFIX + sender.requestId() + (sender.writtenAt() == null ? "" : "#" + sender.writtenAt());
    }

    /** Earlier releases kept a receipt under the bare place. One from before the record was written is another record's. */
    static Receipt.@Nullable Answered find(Step step, Input.Sender sender) {
        if (step.receipt(idOf(sender)) instanceof Receipt.Answered first) {
            return first;
        }
        Long writtenAt = sender.writtenAt();
        return writtenAt != null
                        && step.receipt(PREFIX + sender.requestId()) instanceof Receipt.Answered bare
                        && bare.expiresAt().minus(Receipt.LIFETIME).toEpochMilli() >= writtenAt
                ? bare
                : null;
    }
}
