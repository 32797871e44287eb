package dev.stoker.submitter.launch;

import dev.stoker.connectors.work.Task;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.Launch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns orders into tasks. */
public record OrderTasks(Launcher launcher, Remover remover, Inspector inspector, ReportPublisher reports) {
    /**
     * Whether an order asks for anything that the launches do not already show as done.
     *
     * @param order absent for a tombstone
     */
    public static boolean needsWork(@Nullable DriverOrder order, List<Launch> launches) {
        if (order instanceof DriverOrder.RunDriver run) {
            return launches.isEmpty()
                    || run.reportAgain()
                    || !launches.stream()
                            .allMatch(launch -> launch.complete()
                                    && (launch.exposed() || !run.running())
                                    && launch.id().equals(order.id()));
        }
        if (order instanceof DriverOrder.UnknownDriver) {
            return launches.isEmpty();
        }
        boolean passive = order == null || (order instanceof DriverOrder.KeepDriver keep && !keep.removeExecutors());
        return !passive || !launches.isEmpty();
    }

    /**
     * @param key the order's record key
     * @param order absent for a tombstone
     */
    public Task of(
            ApplicationKey application,
            String key,
            @Nullable PendingOrder order,
            LaunchStore launchStore,
            OrderOwnership ownership) {
        return new OrderTask(this, application, key, order, launchStore, ownership);
    }
}
