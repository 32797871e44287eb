package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known about one name in one API group.
 *
 * @param installation this installation's name
 * @param deleted an object of that name as it was when the API server told of its deletion
 * @param application the application of that name, whoever owns it
 * @param ledSince when this replica took the lead; an older object may have been seen by an operator
 */
public record Situation(
        String installation,
        ApiGroup group,
        @Nullable SparkObject object,
        @Nullable SparkObject deleted,
        @Nullable ApplicationStatus application,
        Findings findings,
        Instant ledSince,
        Instant now) {

    /**
     * What the {@link Step.Question questions} have brought.
     *
     * @param answer gc's answer to a submission; it counts only for the generation that it was given to
     * @param confirmed whether object and application were read afresh, and not from caches that may lag
     * @param drivers the result of each search for a driver, by the object's uid
     * @param removed whether gc has a record that it removed the object's application; absent until it was asked
     */
    public record Findings(
            @Nullable RequestAnswered answer,
            boolean confirmed,
            Map<String, Optional<DriverPod>> drivers,
            @Nullable Boolean removed) {

        /** Those at the start of a turn. */
        public static Findings of(@Nullable RequestAnswered answer) {
            return new Findings(answer, false, Map.of(), null);
        }
    }

    public Situation confirmedAs(@Nullable SparkObject fresh, @Nullable ApplicationStatus current) {
        return with(fresh, current, new Findings(findings.answer(), true, Map.of(), null));
    }

    public Situation reservedAs(SparkObject written) {
        return with(written, application, findings);
    }

    public Situation answered(RequestAnswered given, @Nullable ApplicationStatus current) {
        return with(object, current, new Findings(given, confirmed(), findings.drivers(), findings.removed()));
    }

    public Situation found(String uid, @Nullable DriverPod driver) {
        Map<String, Optional<DriverPod>> drivers = new HashMap<>(findings.drivers());
        drivers.put(uid, Optional.ofNullable(driver));
        return with(object, application, new Findings(findings.answer(), confirmed(), drivers, findings.removed()));
    }

    public Situation lookedUp(boolean removed) {
        return with(object, application, new Findings(findings.answer(), confirmed(), findings.drivers(), removed));
    }

    boolean confirmed() {
        return findings.confirmed();
    }

    boolean searched(String uid) {
        return findings.drivers().containsKey(uid);
    }

    @Nullable
    DriverPod driver(String uid) {
        return findings.drivers().getOrDefault(uid, Optional.empty()).orElse(null);
    }

    /** gc's answer to the submission of this generation. */
    @Nullable
    RequestAnswered answerFor(SparkObject submitted) {
        RequestAnswered answer = findings.answer();
        return answer != null && answer.requestId().startsWith(submitted.requestPrefix()) ? answer : null;
    }

    private Situation with(@Nullable SparkObject fresh, @Nullable ApplicationStatus current, Findings found) {
        return new Situation(installation, group, fresh, deleted, current, found, ledSince, now);
    }
}
