package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ObjectStatus;
import dev.stoker.gateway.readmodel.Page;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of the schedules or the queues, with its filters.
 *
 * @param kind as in a route
 * @param creatable whether the reader may add one, as far as the namespaces on the page tell
 */
public record ObjectList(
        String kind, ListQuery query, List<String> namespaces, Page<ObjectStatus> page, boolean creatable) {
    public String path() {
        return "/ui/" + kind;
    }

    public String watch() {
        return Links.watch(kind, query.namespace(), "");
    }

    /** Whether the reader has none at all yet, and so gets the welcome. */
    public boolean newcomer() {
        return query.equals(ListQuery.ALL) && page.items().isEmpty();
    }

    public @Nullable String older() {
        return page.next() == null ? null : query.from(page.next()).link(path());
    }

    public @Nullable String newest() {
        return query.cursor().isEmpty() ? null : query.from("").link(path());
    }
}
