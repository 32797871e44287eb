package dev.stoker.cli.views;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.RunTime;
import java.util.List;

/** The table of {@code stoker list}. */
public final class ApplicationTable extends StatusTable {
    private static final int UID_LENGTH = 8;

    private final TimeFormat timeFormat;

    public ApplicationTable(TimeFormat timeFormat) {
        super("STATE", "ATTEMPT", "EXECUTORS", "AGE", "RAN", "MESSAGE");
        this.timeFormat = timeFormat;
        table.reserve(2, StateColours.WIDTH).reserve(5, 6).reserve(6, 6);
    }

    @Override
    public void add(JsonNode document) {
        add(GatewayJson.status(document));
    }

    public void add(ApplicationStatus status) {
        ExecutorCounts executors = status.executors();
        int wanted = executors.running() + executors.pending();
        row(
                status.namespace(),
                status.name(),
                List.of(
                        StateColours.text(status.state()),
                        StyledText.of(Integer.toString(status.attempt())),
                        StyledText.of(
                                wanted == 0 || status.state().isFinal() ? "-" : executors.running() + "/" + wanted),
                        StyledText.of(timeFormat.between(status.submittedAt(), null)),
                        StyledText.of(RunTime.of(status, timeFormat.clock().instant())
                                .map(ran -> ran.describe(TimeFormat::span))
                                .orElse("-")),
                        StyledText.of(removal(status)
                                + displayName(status)
                                + QueueText.tag(status)
                                + shortened(status.message()))));
    }

    /** Not a column of its own, since few applications have one and scripts count the columns. */
    private static String displayName(ApplicationStatus status) {
        return status.displayName() == null ? "" : "[" + shortened(status.displayName()) + "] ";
    }

    /** With the start of its uid, which tells it from other runs of its name. */
    private static String removal(ApplicationStatus status) {
        String uid = status.uid();
        return status.removedAt() == null
                ? ""
                : "(removed, --uid " + uid.substring(0, Math.min(UID_LENGTH, uid.length())) + ") ";
    }
}
