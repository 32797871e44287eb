package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * What the page of a schedule and that of a queue share.
 *
 * @param history oldest first
 */
public record ObjectPage(ObjectStatus object, List<ObjectEvent> history, Rights rights, Instant now) {
    /** A line of the history. */
    public record ObjectLine(ObjectEvent event, Moment moment) {}

    public String watch() {
        return Links.watch(object.kind(), object.namespace(), object.name());
    }

    public String namespaceLink() {
        return Links.with("/ui/" + object.kind(), Map.of("namespace", object.namespace()));
    }

    public Moment created() {
        return new Moment(object.createdAt(), now);
    }

    /** Newest first. */
    public List<ObjectLine> events() {
        List<ObjectLine> lines = new ArrayList<>(history.stream()
                .map(event -> new ObjectLine(event, new Moment(event.at(), now)))
                .toList());
        Collections.reverse(lines);
        return lines;
    }

    public List<String> labels() {
        return object.labels().entrySet().stream()
                .map(label -> label.getKey() + "=" + label.getValue())
                .sorted()
                .toList();
    }

    /** Whether the reader may ask for the kind's actions. */
    public boolean updatable() {
        return rights.update() && !object.deleting();
    }

    /** Whether it is changed here, and not with kubectl. */
    public boolean standalone() {
        return object.resource() == null;
    }

    public boolean deletable() {
        return rights.delete() && standalone() && !object.deleting();
    }
}
