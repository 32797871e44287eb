package dev.stoker.gc.lifecycle;

/** The retries that were spent since the application last started afresh. */
record Tally(long failures, long submissions, long successes, long disruptions, long inARow, long submissionsInARow) {
    static final Tally ZERO = new Tally(0, 0, 0, 0, 0, 0);

    /** All but those for disruptions, which have a budget of their own. */
    long restarts() {
        return failures + submissions + successes;
    }

    Tally after(Cause cause) {
        return switch (cause) {
            case SUCCESS -> new Tally(failures, submissions, successes + 1, disruptions, 0, 0);
            case FAILURE, SLOW_START -> new Tally(failures + 1, submissions, successes, disruptions, inARow + 1, 0);
            case SUBMISSION ->
                new Tally(failures, submissions + 1, successes, disruptions, inARow + 1, submissionsInARow + 1);
            case DISRUPTION -> new Tally(failures, submissions, successes, disruptions + 1, inARow, submissionsInARow);
        };
    }

    Tally withoutStreak() {
        return new Tally(failures, submissions, successes, disruptions, 0, 0);
    }
}
