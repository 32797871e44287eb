package dev.stoker.gateway.api;

import static dev.stoker.gateway.ServedKinds.APPLICATIONS;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.PublishedSpec;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.spec.Rerun;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Finds the application that a caller wants to edit and rerun. */
@Singleton
public class RerunSources {

    /** @param mayReadSecrets whether the caller may get the namespace's Secrets, in which a driver has its hidden values */
    public record RerunSource(PublishedSpec published, Rerun rerun, boolean mayReadSecrets) {}

    private final AccessControl access;
    private final ReadModel readModel;

    RerunSources(AccessControl access, ReadModel readModel) {
        this.access = access;
        this.readModel = readModel;
    }

    /**
     * It takes the rights to read the manifest and to apply one.
     *
     * @param uid absent: whichever application has the name
     * @throws ProblemException 403, 404, 409 or 503
     */
    public RerunSource find(Caller caller, ObjectKey key, @Nullable String uid) {
        access.require(caller, RbacVerb.GET, APPLICATIONS, key.namespace(), key.name());
        access.require(caller, RbacVerb.CREATE, APPLICATIONS, key.namespace(), null);
        access.require(caller, RbacVerb.UPDATE, APPLICATIONS, key.namespace(), key.name());
        ApplicationStatus status = readModel.existing(key, ApplicationStatus.class);
        if (uid != null && !status.uid().equals(uid)) {
            throw new ProblemException(
                    409,
                    key
                            + " is now another application than the one with that uid. Edit that one, or submit a new one.");
        }
        if (status.resource() != null) {
            throw new ProblemException(409, key + " belongs to a SparkApplication object. Edit that with kubectl.");
        }
        PublishedSpec published = readModel.existingSpec(key);
        boolean mayReadSecrets = access.allows(caller, RbacVerb.GET_SECRETS, APPLICATIONS, key.namespace(), null);
        return new RerunSource(
                published,
                Rerun.of(published.spec(), published.submittedBy(), caller.user(), mayReadSecrets),
                mayReadSecrets);
    }
}
