package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.Backfill;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One schedule's page.
 *
 * @param linksRuns whether the reader may open its runs
 * @param listsRuns whether they may list them
 */
public record ScheduleView(ObjectPage page, ScheduleSheet sheet, boolean linksRuns, boolean listsRuns) {

    /**
     * The current or last backfill.
     *
     * @param segments the shares of its ticks, from the left
     */
    public record BackfillProgress(
            Badge badge,
            ScheduleSheet.Tick from,
            ScheduleSheet.Tick to,
            int parallel,
            boolean over,
            boolean cancellable,
            String summary,
            List<Segment> segments) {}

    /** A part of a bar of progress. */
    public record Segment(String tone, String x, String width) {}

    private record Tally(int count, String word, String tone) {}

    /** What the buttons act on. Once it differs, a click is a new request and no second try. */
    public String seen() {
        ScheduleStatus status = sheet.status();
        Backfill backfill = status.backfill();
        String lastByHand = status.runs().stream()
                .filter(run -> run.cause() == ScheduleStatus.Cause.MANUAL)
                .map(ScheduleStatus.ScheduledRun::name)
                .findFirst()
                .orElse("");
        return String.join(
                " ",
                page.object().uid(),
                String.valueOf(status.suspended()),
                lastByHand,
                backfill == null ? "" : backfill.requestedAt().toString());
    }

    /** Also those that the status no longer has. */
    public String allRuns() {
        ObjectStatus object = page.object();
        return Links.with(
                "/",
                Map.of(
                        "namespace",
                        object.namespace(),
                        "label",
                        ScheduleStatus.LABEL + "=" + object.name(),
                        "since",
                        "30d"));
    }

    public boolean offersBackfill() {
        Backfill backfill = sheet.status().backfill();
        return page.updatable()
                && !sheet.status().schedule().contains("@every")
                && (backfill == null || backfill.finishedAt() != null);
    }

    public boolean allowsParallelRuns() {
        return sheet.status().concurrencyPolicy().equals("Allow");
    }

    /** The time on the schedule's clock, as a form's field takes it. */
    public String localNow() {
        return page.now()
                .atZone(sheet.status().zone())
                .toLocalDateTime()
                .truncatedTo(ChronoUnit.MINUTES)
                .toString();
    }

    public @Nullable BackfillProgress backfill() {
        Backfill backfill = sheet.status().backfill();
        if (backfill == null) {
            return null;
        }
        List<Tally> tallies = Stream.of(
                        new Tally(backfill.skipped(), "skipped", "idle"),
                        new Tally(backfill.succeeded(), "succeeded", "good"),
                        new Tally(backfill.failed(), "failed", "bad"),
                        new Tally(backfill.active(), "active", "run"))
                .filter(tally -> tally.count() > 0)
                .toList();
        List<Segment> segments = new ArrayList<>();
        int before = 0;
        for (Tally tally : tallies) {
            segments.add(new Segment(
                    tally.tone(),
                    Amounts.percent(before, backfill.ticks()),
                    Amounts.percent(tally.count(), backfill.ticks())));
            before += tally.count();
        }
        String summary = Amounts.count(backfill.done()) + " of " + Amounts.count(backfill.ticks()) + " ticks done"
                + tallies.stream()
                        .map(tally -> " · " + Amounts.count(tally.count()) + " " + tally.word())
                        .collect(Collectors.joining());
        return new BackfillProgress(
                badge(backfill),
                sheet.tick(backfill.from()),
                sheet.tick(backfill.to()),
                backfill.parallel(),
                backfill.finishedAt() != null,
                page.updatable() && backfill.finishedAt() == null && !backfill.cancelled(),
                summary,
                segments);
    }

    private static Badge badge(Backfill backfill) {
        if (backfill.cancelled()) {
            return new Badge("Cancelled", "idle");
        }
        if (backfill.finishedAt() == null) {
            return new Badge("Running", "run");
        }
        return new Badge("Finished", backfill.failed() > 0 ? "bad" : "good");
    }
}
