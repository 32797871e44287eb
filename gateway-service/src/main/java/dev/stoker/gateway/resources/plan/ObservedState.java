package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known about one name in one API group. {@link ReconcileAction.Query Queries} add to it.
 *
 * @param installation this installation's name
 * @param deleted an object of that name, as it was when the watch reported its deletion
 * @param application the application of that name, whoever owns it
 * @param answer gc's answer to a submission; it counts only for the generation that was submitted
 * @param latest whether object and application were read afresh, and not from caches that may lag
 * @param drivers the result of each search for a driver, by the object's uid
 * @param removed whether gc has a record that it removed the object's application; absent until it was asked
 * @param restartDue whether gc says that the restart policy calls for another run; absent until it was asked
 * @param ledSince when this replica took the lead; an older object may have been seen by an operator
 */
@RecordBuilder
public record ObservedState(
        String installation,
        ApiGroup group,
        @Nullable SparkObject object,
        @Nullable SparkObject deleted,
        @Nullable ApplicationStatus application,
        @Nullable SubmitResult answer,
        boolean latest,
        Map<String, Optional<FoundDriver>> drivers,
        @Nullable Boolean removed,
        @Nullable Boolean restartDue,
        Instant ledSince,
        Instant now)
        implements ObservedStateBuilder.With {

    public static ObservedState of(String installation, ApiGroup group, Instant ledSince, Instant now) {
        return new ObservedState(
                installation, group, null, null, null, null, false, Map.of(), null, null, ledSince, now);
    }

    /** Drops what was found out about the cached versions. */
    public ObservedState withLatest(@Nullable SparkObject fresh, @Nullable ApplicationStatus current) {
        return new ObservedState(
                installation, group, fresh, deleted, current, answer, true, Map.of(), null, null, ledSince, now);
    }

    public ObservedState withDriver(String uid, @Nullable FoundDriver driver) {
        Map<String, Optional<FoundDriver>> found = new HashMap<>(drivers);
        found.put(uid, Optional.ofNullable(driver));
        return withDrivers(found);
    }

    boolean searched(String uid) {
        return drivers.containsKey(uid);
    }

    @Nullable
    FoundDriver driver(String uid) {
        return drivers.getOrDefault(uid, Optional.empty()).orElse(null);
    }

    /** gc's answer to the submission of this generation. */
    @Nullable
    SubmitResult answerFor(SparkObject submitted) {
        return answer != null && answer.submitted().equals(submitted.ref()) ? answer : null;
    }
}
