package dev.stoker.system.faults;

import static dev.stoker.system.faults.Injection.Part.GATEWAY;
import static dev.stoker.system.faults.Injection.Part.GC;
import static dev.stoker.system.faults.Injection.Part.KAFKA;
import static dev.stoker.system.faults.Injection.Part.SUBMITTER;
import static dev.stoker.system.faults.Injection.Part.WATCHER;

import dev.stoker.sandbox.Service;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of fault. */
enum Injection {
    KILL_GATEWAY(GATEWAY),
    KILL_GC(GC),
    KILL_SUBMITTER(SUBMITTER),
    KILL_WATCHER(WATCHER),
    KILL_GATEWAY_UNTIL_TAKEOVER(GATEWAY),
    KILL_GC_UNTIL_TAKEOVER(GC),
    KILL_SUBMITTER_UNTIL_TAKEOVER(SUBMITTER),
    KILL_WATCHER_UNTIL_TAKEOVER(WATCHER),
    KILL_AFTER_POD(SUBMITTER),
    KILL_AFTER_SERVICE(SUBMITTER),
    KILL_AFTER_CONFIG_MAP(SUBMITTER),
    KILL_IN_TEARDOWN(SUBMITTER),
    KILL_BEFORE_COMMIT(GC, KAFKA),
    FREEZE_GC(GC),
    FREEZE_SUBMITTER(SUBMITTER),
    FREEZE_WATCHER(WATCHER),
    CUT_OFF_GATEWAY(GATEWAY),
    CUT_OFF_GC(GC),
    CUT_OFF_SUBMITTER(SUBMITTER),
    CUT_OFF_WATCHER(WATCHER),
    RESET_OFFSETS(SUBMITTER, KAFKA),
    END_PODS_UNWATCHED(WATCHER),
    HANG_A_NAMESPACE(SUBMITTER),
    FILL_A_QUOTA(SUBMITTER),
    KILL_LEADER(KAFKA),
    KILL_GROUP_COORDINATOR(KAFKA),
    KILL_TRANSACTION_COORDINATOR(KAFKA),
    KILL_CONTROLLER(KAFKA),

    UPGRADE(Family.TOTAL),
    CLOCKS_AHEAD(Family.TOTAL),
    CLOCKS_BEHIND(Family.TOTAL),
    KILL_ALL_BROKERS(Family.TOTAL),
    WIPE_ALL_DISKS(Family.TOTAL),

    DELETE_SUBMIT(Family.TOPIC),
    DELETE_REKEYED(Family.TOPIC),
    DELETE_DRIVERS(Family.TOPIC),
    DELETE_LAUNCHES(Family.TOPIC),
    DELETE_DRIVER_STATUS(Family.TOPIC),
    DELETE_PREEMPTIONS(Family.TOPIC),
    DELETE_STATUS(Family.TOPIC),
    DELETE_SPECS(Family.TOPIC),
    DELETE_EVENTS(Family.TOPIC),
    DELETE_DEAD_LETTERS(Family.TOPIC),
    DELETE_LOGS(Family.TOPIC),
    DELETE_SCHEDULES(Family.TOPIC),
    DELETE_QUEUES(Family.TOPIC),
    DELETE_GC_TOPICS(Family.TOPIC),
    DELETE_GC_TIMERS_CHANGELOG(Family.TOPIC),

    DELETE_GC_RECEIPTS_CHANGELOG(Family.STATE),
    /** Cured by a restore. */
    DELETE_GC_APPLICATIONS_CHANGELOG(Family.STATE),
    /** Cured by a restore into more partitions. */
    DELETE_GC_SPECS_CHANGELOG(Family.STATE),
    EMPTY_KAFKA(Family.STATE),

    CUT_API(Family.LIGHT),
    SLOW_API(Family.LIGHT),
    ANSWER_429(Family.LIGHT),
    ANSWER_500(Family.LIGHT),
    DROP_REPLIES(Family.LIGHT),
    STALL_A_LINK(Family.LIGHT),
    RESET_A_LINK(Family.LIGHT),
    JITTER_A_CLOCK(Family.LIGHT),

    GARBAGE_RECORDS(Family.RECORDS),
    OVERSIZED_RECORDS(Family.RECORDS),
    UNKNOWN_RECORDS(Family.RECORDS);

    /** What a fault may share its round with. */
    enum Family {
        /** Takes some parts, and goes with those that take others. */
        PARTIAL,
        /** Takes all parts. */
        TOTAL,
        /** Deletes a topic that needs no cure, and goes with others of its family. */
        TOPIC,
        /** Takes gc's state away until an administrator acts. */
        STATE,
        /** Is over in seconds, harms no process, and goes with all. */
        LIGHT,
        /** Like those, but needs every topic to be there. */
        RECORDS
    }

    enum Part {
        GATEWAY,
        GC,
        SUBMITTER,
        WATCHER,
        KAFKA
    }

    private final Family family;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Part> takes;

    Injection(Part... takes) {
        this.family = Family.PARTIAL;
        this.takes = List.of(takes);
    }

    Injection(Family family) {
        this.family = family;
        this.takes = List.of();
    }

    static List<Injection> of(Family family) {
        return Stream.of(values()).filter(kind -> kind.family == family).toList();
    }

    Family family() {
        return family;
    }

    List<Part> takes() {
        return takes;
    }

    /** The service that it strikes. */
    Service service() {
        return Service.valueOf(takes.get(0).name());
    }

    /** The topic that it deletes, without the prefix. */
    String topic() {
        return name().substring("DELETE_".length()).toLowerCase(Locale.ROOT).replace('_', '-');
    }

    boolean isLoss() {
        return family == Family.TOPIC || family == Family.STATE;
    }
}
