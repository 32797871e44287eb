package dev.stoker.gateway.resources.model;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The values of {@code status.nextRun} that ask for no run: the one that Stoker is about to write, and the one before it.
 *
 * <p>Users start a run by setting that field to a past time. Stoker's own value is in the past too after every tick, until
 * the next write, and kubeflow's CRD has no other place to tell the two apart. Each value is paired with its
 * {@code lastRunName}, because a user may well pick the time of the last tick.
 */
public record NextRunAnnotation(List<String> entries) {
    public static final String NAME = "stoker.dev/next-run";

    public static NextRunAnnotation of(ScheduleProgress shown, ScheduleProgress next) {
        return new NextRunAnnotation(
                Stream.of(shown, next).map(NextRunAnnotation::entry).distinct().toList());
    }

    static NextRunAnnotation parse(String text) {
        return new NextRunAnnotation(List.of(text.split(",", -1)));
    }

    public boolean covers(ScheduleProgress progress) {
        return entries.contains(entry(progress));
    }

    /** The annotation's value. */
    public String text() {
        return String.join(",", entries);
    }

    /** A hash, since the status may hold any text. */
    private static String entry(ScheduleProgress progress) {
        return progress.nextRun() + "/" + Integer.toHexString(Objects.hashCode(progress.lastRunName()));
    }
}
