package dev.stoker.submitter.launch;

import dev.stoker.connectors.work.Task;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.RecordJson;
import dev.stoker.kafka.JitteredBackoff;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/**
 * An order from a later release of gc. It is never marked as done, so a submitter that can read it carries it out, and
 * until then its application says why it waits.
 */
public record UnreadableOrder(AttemptId id, ReportPublisher reports) implements Task {
    private static final String MESSAGE =
            "Waiting for a submitter that can read gc's order: upgrade the submitter to gc's release.";

    /** The attempt that the value names, as every order does. Empty for garbage. */
    public static Optional<AttemptId> attemptOf(byte[] value) {
        try {
            return Optional.ofNullable(RecordJson.mapper()
                    .treeToValue(RecordJson.mapper().readTree(value).get("id"), AttemptId.class));
        } catch (IOException garbage) {
            return Optional.empty();
        }
    }

    @Override
    public Next run() {
        try {
            LaunchException.await(reports.send(at -> new DriverBlocked(id, at, MESSAGE)));
            return new Done();
        } catch (LaunchException noKafka) {
            return new Again(JitteredBackoff.fixed(Duration.ofSeconds(1)).next(), false);
        }
    }
}
