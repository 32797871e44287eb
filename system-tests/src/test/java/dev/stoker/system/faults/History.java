package dev.stoker.system.faults;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.State;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What was seen from outside the services.
 *
 * @param acknowledged the ids of the requests that a gateway or the broker took
 * @param drivers what happened to driver pods, in the API server's order
 * @param permits the drivers that a user's request or a policy allows to be deleted while they run
 * @param losses where the events topic was lost
 * @param statuses each application's last document on the status topic, also where a tombstone has followed
 * @param removed the applications whose last record there is a tombstone
 * @param readModels what each gateway lists
 * @param unreadable the keys of the records that were published to be dead letters
 * @param leftovers what still exists of removed applications, in Kubernetes or on a compacted topic
 * @param objects the same for schedules and queues
 */
record History(
        Map<ApplicationKey, Expectation> expectations,
        Set<String> acknowledged,
        List<RequestAnswered> answers,
        List<ApplicationEvent> events,
        List<DriverChange> drivers,
        List<Permit> permits,
        List<Loss> losses,
        Map<ApplicationKey, ApplicationStatus> statuses,
        Set<ApplicationKey> removed,
        Map<String, Map<ApplicationKey, ApplicationStatus>> readModels,
        Set<String> unreadable,
        List<DeadLetter> deadLetters,
        List<String> leftovers,
        List<String> errors,
        ObjectHistory objects) {

    /**
     * Where an application's policy and its pods' script say that it comes to rest.
     *
     * @param attempts why each of its attempts ended
     */
    record Expectation(State state, List<Reason> attempts, boolean removed) {
        static Expectation ends(State state, Reason... attempts) {
            return new Expectation(state, List.of(attempts), false);
        }

        Expectation andIsRemoved() {
            return new Expectation(state, attempts, true);
        }
    }

    /**
     * @param live whether the pod exists and has not ended
     * @param deleted whether it is terminating or gone, whoever caused that
     */
    record DriverChange(AttemptId attempt, String podUid, boolean live, boolean deleted) {}

    /** @param from how many driver changes had been seen when it was given */
    record Permit(ApplicationKey key, int attempt, int from) {}

    /**
     * The one excuse for a broken history. With a deleted topic go the events that were not yet read, so a history may
     * skip ahead once. A restore takes back the events since the backup, so it may step back once.
     *
     * @param from how many events had been seen by then
     * @param applications those that were under way
     */
    record Loss(int from, Set<ApplicationKey> applications, boolean restore) {}
}
