package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Preemption;
import java.time.Instant;
import java.util.List;

/**
 * The page of recent preemptions.
 *
 * @param preemptions newest first
 */
public record PreemptionsView(List<Preemption> preemptions, Instant now) {

    public List<PreemptedPod> rows() {
        return preemptions.stream()
                .map(one -> new PreemptedPod(
                        one, Links.page(new ApplicationKey(one.namespace(), one.name())), new Moment(one.at(), now)))
                .toList();
    }

    /** One pod that had to go. */
    public record PreemptedPod(Preemption preemption, String link, Moment moment) {}
}
