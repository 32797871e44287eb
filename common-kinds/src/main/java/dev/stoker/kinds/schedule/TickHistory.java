package dev.stoker.kinds.schedule;

import dev.stoker.engine.kind.Entries;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which ticks have had a run, long after those runs are gone. Ticks in a row make one span. Past {@link #MAX_SPANS} the
 * oldest gap is forgotten, and its ticks count as run, so that a doubt never runs one twice.
 */
final class TickHistory {
    static final int MAX_SPANS = 200;

    private static final String ENTRY = "ticks";

    /** A stored format. */
    record Spans(List<Span> spans) {}

    /** @param timing absent: every time in it */
    record Span(Instant first, Instant last, @Nullable Timing timing) {
        boolean has(Instant tick) {
            return !tick.isBefore(first)
                    && !tick.isAfter(last)
                    && (timing == null || timing.ticks().includes(first, tick));
        }

        boolean leadsTo(Span later) {
            return timing != null
                    && timing.equals(later.timing)
                    && timing.ticks().after(last).equals(later.first);
        }
    }

    private final Entries entries;
    private @Nullable List<Span> loaded;

    TickHistory(Entries entries) {
        this.entries = entries;
    }

    boolean hasRun(Instant tick) {
        return spans().stream().anyMatch(span -> span.has(tick));
    }

    void add(Instant tick, @Nullable Timing timing) {
        if (!hasRun(tick)) {
            add(new Span(tick, tick, timing));
        }
    }

    void add(Span span) {
        List<Span> spans = spans();
        spans.add(span);
        spans.sort(Comparator.comparing(Span::first));
        int at = spans.indexOf(span);
        if (at + 1 < spans.size() && span.leadsTo(spans.get(at + 1))) {
            join(spans, at, span.timing());
        }
        if (at > 0 && spans.get(at - 1).leadsTo(span)) {
            join(spans, at - 1, span.timing());
        }
        if (spans.size() > MAX_SPANS) {
            join(spans, 0, null);
        }
        entries.put(ENTRY, new Spans(spans));
    }

    /** Its run has ended without an attempt. */
    void remove(Instant tick) {
        for (Span span : spans().stream().filter(each -> each.has(tick)).toList()) {
            spans().remove(span);
            entries.put(ENTRY, new Spans(spans()));
            Timing timing = span.timing();
            Instant next = timing == null ? tick.plusSeconds(1) : timing.ticks().after(tick);
            Stream.of(new Span(span.first(), tick.minusSeconds(1), timing), new Span(next, span.last(), timing))
                    .filter(part -> !part.last().isBefore(part.first()))
                    .forEach(this::add);
        }
    }

    private static void join(List<Span> spans, int at, @Nullable Timing timing) {
        Span earlier = spans.get(at);
        Span later = spans.remove(at + 1);
        Instant last = later.last().isAfter(earlier.last()) ? later.last() : earlier.last();
        spans.set(at, new Span(earlier.first(), last, timing));
    }

    private List<Span> spans() {
        if (loaded == null) {
            loaded = new ArrayList<>(Objects.requireNonNullElse(entries.get(ENTRY, Spans.class), new Spans(List.of()))
                    .spans());
        }
        return loaded;
    }
}
