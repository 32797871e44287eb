package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.SparkUi;
import dev.stoker.events.State;
import org.jspecify.annotations.Nullable;

/**
 * How a browser reaches the Spark UI: by a link, or else through a port-forward. Both are absent where the driver does
 * not run or has no UI.
 */
public record SparkUiView(@Nullable String link, SparkUi.@Nullable PortForward portForward) {
    static SparkUiView of(ApplicationStatus status) {
        SparkUi ui = status.driver() == null ? null : status.driver().ui();
        if (ui == null || status.state() != State.RUNNING) {
            return new SparkUiView(null, null);
        }
        String link = Links.external(ui.ingressUrl());
        return new SparkUiView(link, link == null ? ui.portForward(status.namespace()) : null);
    }
}
