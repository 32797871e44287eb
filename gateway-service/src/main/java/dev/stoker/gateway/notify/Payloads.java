package dev.stoker.gateway.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.Notification;
import dev.stoker.events.RecordJson;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;

/**
 * What a destination is sent.
 *
 * @param dashboard the dashboard's address
 */
record Payloads(URI dashboard) {

    byte[] of(Notification notification, Destination.Layout layout) {
        return RecordJson.write(layout == Destination.Layout.SLACK ? slack(notification) : json(notification));
    }

    private ObjectNode json(Notification notification) {
        ObjectNode body = RecordJson.mapper().valueToTree(notification);
        body.remove(List.of("type", "destination"));
        return body.put("url", link(notification));
    }

    private ObjectNode slack(Notification notification) {
        String what =
                switch (notification.occasion()) {
                    case FAILURE -> "failed";
                    case SUCCESS -> "succeeded";
                    case PREEMPTION -> "lost its driver in attempt " + notification.attempt();
                    case RETRY -> "failed in attempt " + notification.attempt() + ", and runs again";
                };
        String text = "<%s|%s> %s\n%s"
                .formatted(
                        escaped(link(notification)),
                        escaped(notification.namespace() + "/" + notification.name()),
                        what,
                        escaped(notification.message()));
        // A program's own words must mention nobody, and have Slack fetch nothing.
        return RecordJson.mapper()
                .createObjectNode()
                .put("text", text)
                .put("unfurl_links", false)
                .put("unfurl_media", false);
    }

    /** With the uid, so that it still shows this run when the name has been used again. */
    private String link(Notification notification) {
        return "%s/ui/applications/%s/%s?uid=%s"
                .formatted(
                        dashboard.toString().replaceFirst("/$", ""),
                        notification.namespace(),
                        notification.name(),
                        URLEncoder.encode(notification.uid(), UTF_8));
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
