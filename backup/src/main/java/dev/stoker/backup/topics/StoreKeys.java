package dev.stoker.backup.topics;

import dev.stoker.events.QueueStatus;
import dev.stoker.events.ScheduleStatus;
import java.util.List;

/**
 * The keys of gc's stores. That of an application is {@code namespace/name}, and that of a schedule or a queue
 * {@code /kind/namespace/name}. An object's receipts and entries are under its key and a slash, and the link to its
 * owner is under {@code /owner/} and its key. Any other key with a leading slash belongs to one partition.
 */
public final class StoreKeys {
    private static final List<String> KINDS = List.of("/" + ScheduleStatus.KIND + "/", "/" + QueueStatus.KIND + "/");
    private static final String OWNER = "/owner/";
    private static final String ANNOUNCED = "/announced";
    private static final String ENTRY = "/entry/";
    private static final String UNKNOWN_DRIVERS = "/unknown-drivers";

    private StoreKeys() {}

    public static boolean isOfScheduleOrQueue(String key) {
        return KINDS.stream().anyMatch(key::startsWith);
    }

    /** Whether it is that of something that an object keeps beside its state, such as a queue's member. */
    public static boolean isEntry(String key) {
        return key.startsWith(objectOf(key) + ENTRY);
    }

    /** Where each partition keeps what the object of this key has told them all. */
    public static String announcementOf(String object) {
        return ANNOUNCED + object;
    }

    static boolean isAnnouncement(String key) {
        return key.startsWith(ANNOUNCED + "/");
    }

    /** The key of the object that it belongs to, and in whose partition it lies. */
    static String objectOf(String key) {
        String own = key.startsWith(OWNER) ? key.substring(OWNER.length()) : key;
        int namespace = isOfScheduleOrQueue(own) ? own.indexOf('/', 1) + 1 : 0;
        int end = own.indexOf('/', own.indexOf('/', namespace) + 1);
        return end < 0 ? own : own.substring(0, end);
    }

    static boolean isBookkeeping(String key) {
        String object = objectOf(key);
        return (object.startsWith("/") && !isOfScheduleOrQueue(object)) || key.equals(object + UNKNOWN_DRIVERS);
    }
}
