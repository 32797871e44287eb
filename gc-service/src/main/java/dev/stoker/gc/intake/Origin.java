package dev.stoker.gc.intake;

import dev.stoker.events.Request;
import dev.stoker.gc.lifecycle.Input;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a record lies, and its timestamp. */
public record Origin(String topic, int partition, long offset, long timestamp) {
    private static final Pattern MADE_UP_ID = Pattern.compile("(.*-[0-9]+@[0-9]+)#(-?[0-9]{1,18})");

    /** The id of a request that came without one. It stays with a request that moves to another place. */
    String requestId() {
        return this + "#" + timestamp;
    }

    /** The sender of a request with this id. One who gave no id knows the request by its first place alone. */
    static Input.Sender sender(String id, Request request) {
        Matcher madeUp = MADE_UP_ID.matcher(id);
        return madeUp.matches()
                ? new Input.Sender(madeUp.group(1), request.user(), request.resource(), Long.valueOf(madeUp.group(2)))
                : new Input.Sender(id, request.user(), request.resource());
    }

    @Override
    public String toString() {
        return topic + "-" + partition + "@" + offset;
    }
}
