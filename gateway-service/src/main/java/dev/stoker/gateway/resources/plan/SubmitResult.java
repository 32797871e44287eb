package dev.stoker.gateway.resources.plan;

import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.status.TerminalStatus;
import org.jspecify.annotations.Nullable;

/** gc's answer to one generation of an object; {@code refusal} is absent where gc took it. */
public record SubmitResult(ResourceRef submitted, @Nullable TerminalStatus refusal) {
    public static SubmitResult of(ResourceRef submitted, RequestAnswered answer) {
        return new SubmitResult(submitted, TerminalStatus.refusal(answer));
    }
}
