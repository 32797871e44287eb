package dev.stoker.gc.intake;

import dev.stoker.events.DriverReport;
import dev.stoker.events.Preemption;
import dev.stoker.events.RecordJson;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.gc.lifecycle.Input;

/** Reads the driver-status and preemptions topics. */
public final class ReportIntake {
    /** Several times what the most executors with the longest names take. Reports end up in the status document. */
    static final int MAX_BYTES = 1024 * 1024;

    private ReportIntake() {}

    public static Arrival read(byte[] value) {
        if (value.length > MAX_BYTES) {
            return new Arrival.Refused(null, "a report may have at most " + MAX_BYTES + " bytes");
        }
        TopicRecord record;
        try {
            record = RecordJson.read(value, TopicRecord.class).orElse(null);
        } catch (UnreadableRecordException e) {
            return new Arrival.Refused(null, e.getMessage());
        }
        if (record instanceof DriverReport report) {
            return Bounds.fit(report)
                    ? named(new Input.Reported(report), report)
                    : new Arrival.Refused(null, "its node or epoch is too long");
        }
        return record instanceof Preemption preemption
                ? named(new Input.Disrupted(preemption), preemption)
                : new Arrival.Refused(null, Arrival.UNKNOWN_TYPE);
    }

    private static Arrival named(Input input, TopicRecord record) {
        return Bounds.fit(input.key())
                ? new Arrival.Understood(input, record)
                : new Arrival.Refused(null, "namespace and name must each have 1 to 253 characters and no slash");
    }
}
