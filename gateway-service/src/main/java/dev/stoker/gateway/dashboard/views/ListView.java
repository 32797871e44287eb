package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.readmodel.Page;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The list of applications.
 *
 * @param updatable the namespaces on the page in which the reader may stop and restart
 * @param deletable those in which they may delete
 * @param openable the schedules and queues of those on the page that the reader can open
 * @param ignored the query parameters that filter nothing
 * @param fault what is wrong with the filters
 */
public record ListView(
        ListQuery query,
        List<String> namespaces,
        Map<State, Long> counts,
        Page<ApplicationStatus> page,
        Set<String> updatable,
        Set<String> deletable,
        Set<ObjectKey> openable,
        int unknownDrivers,
        List<Fault> ignored,
        @Nullable String fault,
        Instant now) {

    /** Whether the reader has no application at all yet, and so gets the welcome. */
    public boolean newcomer() {
        return fault == null && query.equals(ListQuery.ALL) && total() == 0;
    }

    public List<Tile> tiles() {
        List<Tile> tiles = new ArrayList<>();
        tiles.add(tile(new Badge("All", "all"), "", total()));
        for (State state : State.values()) {
            tiles.add(tile(Badge.of(state), state.name(), counts.getOrDefault(state, 0L)));
        }
        return tiles;
    }

    /** The choices of time, with whatever the address has. */
    public List<String> ages() {
        return Stream.of("1h", "12h", "24h", "7d", "30d", query.since())
                .filter(age -> !age.isEmpty())
                .distinct()
                .toList();
    }

    public List<String> reasons() {
        return Stream.concat(Stream.of(Reason.values()).map(Reason::toString), Stream.of(query.reason()))
                .filter(reason -> !reason.isEmpty())
                .distinct()
                .toList();
    }

    public List<ApplicationRow> rows() {
        return page.items().stream().map(this::row).toList();
    }

    /** What the reader may do to at least one application on the page. */
    public List<ActionButton> actions() {
        return Stream.of(ActionButton.STOP, ActionButton.RESTART, ActionButton.DELETE)
                .filter(action -> !(action == ActionButton.DELETE ? deletable : updatable).isEmpty())
                .toList();
    }

    public @Nullable String older() {
        return page.next() == null ? null : query.from(page.next()).link();
    }

    public @Nullable String newest() {
        return query.cursor().isEmpty() ? null : query.from("").link();
    }

    private long total() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    private Tile tile(Badge badge, String state, long count) {
        return new Tile(
                badge,
                Amounts.count(count),
                count == 0,
                query.inState(state).link(),
                query.state().equalsIgnoreCase(state));
    }

    private ApplicationRow row(ApplicationStatus status) {
        ExecutorCounts executors = status.executors();
        int wanted = status.state().isFinal() ? 0 : executors.running() + executors.pending();
        return new ApplicationRow(
                status,
                status.removedAt() == null
                        && (updatable.contains(status.namespace()) || deletable.contains(status.namespace())),
                Links.page(status),
                Badge.of(status.state()),
                Affiliation.of(status, openable),
                wanted == 0 ? "" : executors.running() + " of " + wanted,
                new Moment(status.submittedAt(), now),
                Moment.ran(status, now));
    }

    /** A count, and the link that filters by its state. */
    public record Tile(Badge badge, String count, boolean zero, String link, boolean current) {}

    /** One application. */
    public record ApplicationRow(
            ApplicationStatus status,
            boolean selectable,
            String link,
            Badge badge,
            Affiliation affiliation,
            String executors,
            Moment submitted,
            String ran) {}
}
