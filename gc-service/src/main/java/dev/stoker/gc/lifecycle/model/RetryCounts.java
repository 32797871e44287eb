package dev.stoker.gc.lifecycle.model;

/** The retries that were spent since the application last started afresh. */
public record RetryCounts(
        long failures, long submissions, long successes, long disruptions, long inARow, long submissionsInARow) {
    public static final RetryCounts ZERO = new RetryCounts(0, 0, 0, 0, 0, 0);

    /** All but those for disruptions, which have a budget of their own. */
    public long restarts() {
        return failures + submissions + successes;
    }

    public RetryCounts after(TerminationCause cause) {
        return switch (cause) {
            case SUCCESS -> new RetryCounts(failures, submissions, successes + 1, disruptions, 0, 0);
            case FAILURE, SLOW_START ->
                new RetryCounts(failures + 1, submissions, successes, disruptions, inARow + 1, 0);
            case SUBMISSION ->
                new RetryCounts(failures, submissions + 1, successes, disruptions, inARow + 1, submissionsInARow + 1);
            case DISRUPTION ->
                new RetryCounts(failures, submissions, successes, disruptions + 1, inARow, submissionsInARow);
        };
    }

    public RetryCounts withoutStreak() {
        return new RetryCounts(failures, submissions, successes, disruptions, 0, 0);
    }
}
