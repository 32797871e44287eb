package dev.stoker.gateway.notify;

import dev.stoker.events.Notification;
import dev.stoker.kafka.JitteredBackoff;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jboss.logging.Logger;

/** Decides, for one destination, when a notification is tried again and when it is given up. One thread calls it. */
final class DeliveryPolicy {
    private static final Logger LOG = Logger.getLogger(DeliveryPolicy.class);

    static final Duration FIRST_WAIT = Duration.ofSeconds(1);
    static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

    private final String destination;
    private final Webhook webhook;
    private final Duration giveUpAfter;
    private final Clock clock;
    private final Counter delivered;
    private final Counter failed;
    private final Counter dropped;
    private final JitteredBackoff backoff = JitteredBackoff.doubling(FIRST_WAIT, LONGEST_WAIT);
    private Instant notBefore = Instant.MIN;
    private boolean failing;
    private boolean dropping;

    DeliveryPolicy(String destination, Webhook webhook, Duration giveUpAfter, Clock clock, MeterRegistry meters) {
        this.destination = destination;
        this.webhook = webhook;
        this.giveUpAfter = giveUpAfter;
        this.clock = clock;
        this.delivered = counter(meters, destination, "delivered");
        this.failed = counter(meters, destination, "failed");
        this.dropped = counter(meters, destination, "dropped");
    }

    private static Counter counter(MeterRegistry meters, String destination, String result) {
        return meters.counter("stoker.notifications", "destination", destination, "result", result);
    }

    boolean isWaiting() {
        return clock.instant().isBefore(notBefore);
    }

    /** Returns whether the notification is done with. If not, it is to be handed in again once the wait is over. */
    boolean settle(Notification notification) throws InterruptedException {
        if (notification.at().isBefore(clock.instant().minus(giveUpAfter))) {
            drop(notification, "it is older than stoker.notify.give-up-after");
            return true;
        }
        Webhook.Delivery delivery = webhook.post(notification);
        if (delivery instanceof Webhook.Unavailable unavailable) {
            backOff(unavailable);
            return false;
        }
        if (delivery instanceof Webhook.Refused refused) {
            drop(notification, refused.why());
        } else {
            delivered.increment();
            dropping = false;
        }
        if (failing) {
            LOG.infof("The destination %s answers again", destination);
        }
        failing = false;
        backoff.reset();
        return true;
    }

    private void backOff(Webhook.Unavailable unavailable) {
        failed.increment();
        if (!failing) {
            LOG.warnf(
                    "Notifications to the destination %s wait, and are tried again: %s",
                    destination, unavailable.why());
        }
        failing = true;
        Duration asked = Collections.min(List.of(unavailable.retryAfter(), LONGEST_WAIT));
        notBefore = clock.instant().plus(Collections.max(List.of(backoff.next(), asked)));
    }

    private void drop(Notification notification, String why) {
        dropped.increment();
        if (!dropping) {
            LOG.warnf(
                    "Gave up the notification %s to the destination %s: %s. Until one is delivered, more are only counted.",
                    notification.id(), destination, why);
        }
        dropping = true;
    }
}
