package dev.stoker.gc.lifecycle.input;

import dev.stoker.engine.Input;
import dev.stoker.engine.Sender;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverReport;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Preemption;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.RemoveObjectDriverRequested;
import dev.stoker.events.Request.RerunRequested;
import dev.stoker.events.Request.RestartCheckRequested;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Rerun;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happens to one application. */
public sealed interface ApplicationInput extends Input {
    ApplicationKey application();

    @Override
    default ObjectKey key() {
        return ObjectKey.of(application());
    }

    /**
     * A valid manifest.
     *
     * @param freshUid the uid, should this make a new application that no custom resource owns
     */
    record Submit(Sender sender, Mode mode, Reading reading, String freshUid) implements ApplicationInput, Command {
        @Override
        public ApplicationKey application() {
            return new ApplicationKey(reading.spec().namespace(), reading.spec().name());
        }

        @Override
        public List<Fault> warnings() {
            List<Fault> warnings = new ArrayList<>(reading.warnings());
            if (sender.resource() != null && reading.idempotencyKey() != null) {
                warnings.add(new Fault(
                        "metadata.annotations",
                        "stoker.dev/idempotency-key has no effect on an object, which runs once by its uid",
                        null));
            }
            return warnings;
        }
    }

    /** An edited manifest, which can be read only beside the spec that it was edited from. */
    record EditAndRerun(Sender sender, ApplicationKey application, RerunRequested request, RerunReader reader)
            implements ApplicationInput, Command {}

    /** Reads the manifest of an {@link EditAndRerun}. */
    interface RerunReader {
        Submit read(Rerun rerun) throws InvalidManifestException;
    }

    /**
     * A request about an application that exists.
     *
     * @param uid absent: whichever application has the name
     */
    record Control(
            Sender sender,
            ApplicationKey application,
            Verb verb,
            boolean force,
            @Nullable String uid) implements ApplicationInput, Command {

        public Control(Sender sender, ApplicationKey application, Verb verb, boolean force) {
            this(sender, application, verb, force, null);
        }
    }

    /** What a {@link Control} asks for. */
    enum Verb {
        STOP,
        RESTART,
        SUSPEND,
        RESUME,
        DELETE
    }

    /** The sender's object was deleted, and left its driver behind. */
    record Orphan(Sender sender, ApplicationKey application) implements ApplicationInput, Command {}

    /** The sender's object asks what became of its application. */
    record LookUp(Sender sender, ApplicationKey application) implements ApplicationInput, Command {}

    /** The sender's object asks whether it runs again after a driver that gc did not order. */
    record CheckRestart(Sender sender, ApplicationKey application, RestartCheckRequested request)
            implements ApplicationInput, Command {}

    /** The sender's object wants such a driver deleted. */
    record RemoveObjectDriver(Sender sender, ApplicationKey application, RemoveObjectDriverRequested request)
            implements ApplicationInput, Command {}

    /** A request to delete the unknown drivers under a name. */
    record RemoveUnknown(Sender sender, ApplicationKey application) implements ApplicationInput, Command {}

    /** Word from the submitter or the watcher. */
    record Reported(DriverReport report) implements ApplicationInput {
        @Override
        public ApplicationKey application() {
            return report.id().key();
        }
    }

    /** A pod was preempted or evicted. */
    record Disrupted(Preemption preemption) implements ApplicationInput {
        @Override
        public ApplicationKey application() {
            return new ApplicationKey(preemption.namespace(), preemption.name());
        }
    }
}
