package dev.stoker.engine;

import dev.stoker.events.Request;
import dev.stoker.events.ResourceRef;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Who sent a request.
 *
 * @param resource the custom resource that it comes from
 * @param writtenAt for a request whose id is its place in the topic, its record's timestamp. A topic that is made anew
 *     hands out the same places again
 */
public record Sender(
        String requestId,
        @Nullable String user,
        @Nullable ResourceRef resource,
        @Nullable Long writtenAt) {
    private static final Pattern PLACE_AND_TIME = Pattern.compile("(.*-[0-9]+@[0-9]+)#(-?[0-9]{1,18})");

    public Sender(String requestId, @Nullable String user, @Nullable ResourceRef resource) {
        this(requestId, user, resource, null);
    }

    /** The sender of a request that has its id. One who gave none knows the request by its first place alone. */
    public static Sender of(Request request) {
        String id = Objects.requireNonNull(request.requestId());
        Matcher madeUp = PLACE_AND_TIME.matcher(id);
        return madeUp.matches()
                ? new Sender(madeUp.group(1), request.user(), request.resource(), Long.valueOf(madeUp.group(2)))
                : new Sender(id, request.user(), request.resource());
    }

    /** Whether it is that custom resource, at any generation. */
    public boolean is(@Nullable ResourceRef owner) {
        return owner != null && resource != null && owner.uid().equals(resource.uid());
    }

    /** Kubernetes holds one object of a name in a group, so another one there proves that the owner was deleted. */
    public boolean succeeds(@Nullable ResourceRef owner) {
        return owner != null && resource != null && owner.group().equals(resource.group());
    }

    /** Its custom resource, as an object stores its owner. */
    public @Nullable ResourceRef asOwner() {
        return resource == null ? null : new ResourceRef(resource.group(), resource.uid(), resource.generation());
    }
}
