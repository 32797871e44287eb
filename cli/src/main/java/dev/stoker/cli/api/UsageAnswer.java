package dev.stoker.cli.api;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's sums of requested resources.
 *
 * @param groups how many there are, also beyond the items
 * @param completeSince applications that were removed before this are not counted
 */
public record UsageAnswer(
        List<GroupSum> items,
        int groups,
        GroupSum total,
        @Nullable Instant since,
        Instant completeSince) {

    /** @param group absent for the applications without the label */
    public record GroupSum(@Nullable String group, long applications, double coreHours, double memoryGibHours) {}
}
