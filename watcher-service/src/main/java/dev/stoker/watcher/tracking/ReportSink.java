package dev.stoker.watcher.tracking;

import dev.stoker.events.DriverReport;
import dev.stoker.events.Preemption;

/** Where the tracker's findings go. What is handed in here is the receiver's to deliver. */
public interface ReportSink {

    /** The latest about a driver, or about an attempt's executors. It replaces an earlier one that is still unsent. */
    void report(DriverReport report);

    /** May be handed in again for the same pod, by this watcher or another. */
    void preempted(Preemption preemption);
}
