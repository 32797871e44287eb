package dev.stoker.gc.lifecycle;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverReport;
import dev.stoker.events.Preemption;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.ResourceRef;
import dev.stoker.spec.Fault;
import dev.stoker.spec.Reading;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happens to one application. */
public sealed interface Input {
    ApplicationKey key();

    /** One that is owed an answer. */
    sealed interface Requested extends Input {
        Sender sender();
    }

    /**
     * Who sent a request.
     *
     * @param writtenAt for a request whose id is its place in the topic, its record's timestamp. A topic that is made anew
     *     hands out the same places again
     */
    record Sender(
            String requestId,
            @Nullable String user,
            @Nullable ResourceRef resource,
            @Nullable Long writtenAt) {

        public Sender(String requestId, @Nullable String user, @Nullable ResourceRef resource) {
            this(requestId, user, resource, null);
        }
    }

    /**
     * A valid manifest.
     *
     * @param freshUid the uid, should this make a new application that no custom resource owns
     */
    record Submit(Sender sender, Mode mode, Reading reading, String freshUid) implements Requested {
        @Override
        public ApplicationKey key() {
            return new ApplicationKey(reading.spec().namespace(), reading.spec().name());
        }

        List<String> warnings() {
            List<Fault> warnings = new ArrayList<>(reading.warnings());
            if (sender.resource() != null && reading.idempotencyKey() != null) {
                warnings.add(new Fault(
                        "metadata.annotations",
                        "stoker.dev/idempotency-key has no effect on an object, which runs once by its uid",
                        null));
            }
            return Text.warnings(warnings);
        }
    }

    /** A request about an application that exists. */
    record Command(Sender sender, ApplicationKey key, Verb verb, boolean force) implements Requested {}

    /** The sender's object was deleted, and left its driver behind. */
    record Orphan(Sender sender, ApplicationKey key) implements Requested {}

    /** The sender's object asks what became of its application. */
    record LookUp(Sender sender, ApplicationKey key) implements Requested {}

    /** What a command asks for. */
    enum Verb {
        STOP,
        RESTART,
        SUSPEND,
        RESUME,
        DELETE
    }

    /** A request to delete the unknown drivers under a name. */
    record RemoveUnknown(Sender sender, ApplicationKey key) implements Requested {}

    /** Word from the submitter or the watcher. */
    record Reported(DriverReport report) implements Input {
        @Override
        public ApplicationKey key() {
            return report.id().key();
        }
    }

    /** A pod was preempted or evicted. */
    record Disrupted(Preemption preemption) implements Input {
        @Override
        public ApplicationKey key() {
            return new ApplicationKey(preemption.namespace(), preemption.name());
        }
    }

    /** A timer fired. It may be stale, so it only makes the rules look at the clock. */
    record Tick(ApplicationKey key) implements Input {}
}
