package dev.stoker.system.faults;

import dev.stoker.sandbox.Service;
import java.util.List;

/** The kinds of fault. Those that take a service may not overlap with another that takes it. */
enum Injection {
    KILL_GATEWAY(Service.GATEWAY),
    KILL_GC(Service.GC),
    KILL_SUBMITTER(Service.SUBMITTER),
    KILL_WATCHER(Service.WATCHER),
    KILL_GATEWAY_UNTIL_TAKEOVER(Service.GATEWAY),
    KILL_GC_UNTIL_TAKEOVER(Service.GC),
    KILL_SUBMITTER_UNTIL_TAKEOVER(Service.SUBMITTER),
    KILL_WATCHER_UNTIL_TAKEOVER(Service.WATCHER),
    KILL_AFTER_POD(Service.SUBMITTER),
    KILL_AFTER_SERVICE(Service.SUBMITTER),
    KILL_AFTER_CONFIG_MAP(Service.SUBMITTER),
    KILL_IN_TEARDOWN(Service.SUBMITTER),
    KILL_BEFORE_COMMIT(Service.GC),
    FREEZE_GC(Service.GC),
    FREEZE_SUBMITTER(Service.SUBMITTER),
    FREEZE_WATCHER(Service.WATCHER),
    RESET_OFFSETS(Service.SUBMITTER),
    END_PODS_UNWATCHED(Service.WATCHER),
    HANG_A_NAMESPACE(Service.SUBMITTER),
    FILL_A_QUOTA(Service.SUBMITTER),
    KILL_BROKER(Service.values()),
    WIPE_ALL_DISKS(Service.values()),

    CUT_API,
    SLOW_API,
    ANSWER_429,
    ANSWER_500,
    DROP_REPLIES,
    GARBAGE_RECORDS,
    OVERSIZED_RECORDS,
    UNKNOWN_RECORDS;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Service> takes;

    Injection(Service... takes) {
        this.takes = List.of(takes);
    }

    List<Service> takes() {
        return takes;
    }

    /** Whether it is over in seconds and harms no process. */
    boolean isLight() {
        return takes.isEmpty();
    }
}
