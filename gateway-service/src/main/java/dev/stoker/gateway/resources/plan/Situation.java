package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is known about one name in one API group.
 *
 * @param installation this installation's name
 * @param application the application of that name, whoever owns it
 * @param answer gc's answer to a submission; it counts only for the generation that it was given to
 * @param confirmed whether object and application were read afresh, and not from caches that may lag
 * @param searched whether an operator's driver was looked for
 * @param ledSince when this replica took the lead; an older object may have been seen by an operator
 */
public record Situation(
        String installation,
        ApiGroup group,
        @Nullable SparkObject object,
        @Nullable ApplicationStatus application,
        @Nullable RequestAnswered answer,
        boolean confirmed,
        boolean searched,
        @Nullable OperatorDriver driver,
        Instant ledSince,
        Instant now) {

    public Situation confirmedAs(@Nullable SparkObject fresh, @Nullable ApplicationStatus current) {
        return new Situation(installation, group, fresh, current, answer, true, false, null, ledSince, now);
    }

    public Situation answered(RequestAnswered given, @Nullable ApplicationStatus current) {
        return new Situation(installation, group, object, current, given, confirmed, searched, driver, ledSince, now);
    }

    public Situation found(@Nullable OperatorDriver found) {
        return new Situation(installation, group, object, application, answer, confirmed, true, found, ledSince, now);
    }
}
