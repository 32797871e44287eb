package dev.stoker.gateway.resources;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ApplicationStatus.Driver;
import dev.stoker.events.ApplicationStatus.StartDeadline;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.SparkUi;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.OperatorRun;
import dev.stoker.gateway.resources.model.ScheduleObject;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.spec.Format;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Objects and applications for this package's tests. JSON is written with single quotes. */
public final class Given {
    public static final Instant CREATED = Instant.parse("2026-03-01T10:00:00Z");
    public static final Instant NOW = CREATED.plusSeconds(600);
    public static final String UID = "uid-1";

    private Given() {}

    public static ObjectNode json(String text) {
        try {
            return (ObjectNode) new ObjectMapper().readTree(text.replace('\'', '"'));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static ObjectFixture object(ApiGroup group) {
        return new ObjectFixture(new SparkObject(
                group,
                json("{'metadata':{'namespace':'team','name':'etl','uid':'uid-1','generation':1,"
                        + "'creationTimestamp':'2026-03-01T10:00:00Z'},'spec':{'mainClass':'Etl'}}")));
    }

    /** The schedule {@code nightly}, with these fields in its spec and status. */
    public static ScheduleObject schedule(String spec, String status) {
        return new ScheduleObject(json("{'metadata':{'namespace':'team','name':'nightly','uid':'schedule-1'},"
                + "'spec':{" + spec + "},'status':{" + status + "}}"));
    }

    /** What the operator made for {@code nightly} at that time. */
    public static OperatorRun operatorRun(Instant at, String state) {
        return OperatorRun.of(object(ApiGroup.KUBEFLOW)
                        .metadata("{'name':'%s','creationTimestamp':'%s','labels':{'%s':'nightly'},"
                                        .formatted(runName(at), at, ScheduleStatus.LABEL)
                                + "'ownerReferences':[{'uid':'schedule-1'}]}")
                        .status("{'applicationState':{'state':'" + state + "'}}")
                        .get())
                .orElseThrow();
    }

    public static String runName(Instant at) {
        return "nightly-" + at.toEpochMilli() + "000000";
    }

    public static Application application(State state) {
        return new Application(state);
    }

    /** An object, and the changes that users and controllers make to one. */
    public record ObjectFixture(SparkObject get) {
        public ObjectFixture spec(String fields) {
            return merged("spec", json(fields));
        }

        public ObjectFixture metadata(String fields) {
            return merged("metadata", json(fields));
        }

        public ObjectFixture status(String fields) {
            return status(json(fields));
        }

        public ObjectFixture status(ObjectNode fields) {
            return merged("status", fields);
        }

        public ObjectFixture edited(String fields) {
            return spec(fields).metadata("{'generation':" + (get.generation() + 1) + "}");
        }

        public ObjectFixture claimed(ClaimAnnotation.Disposition disposition) {
            return metadata("{'annotations':{'stoker.dev/installation':'stoker','stoker.dev/claim':'"
                    + get.claimed(disposition).text() + "'}}");
        }

        public ObjectFixture reserved() {
            return metadata("{'annotations':{'stoker.dev/installation':'stoker'}}");
        }

        private ObjectFixture merged(String part, ObjectNode fields) {
            ObjectNode copy = get.json().deepCopy();
            copy.withObjectProperty(part).setAll(fields);
            return new ObjectFixture(new SparkObject(get.group(), copy));
        }
    }

    /** A status document, by default that of the first attempt of generation 1 of the kubeflow object. */
    public static final class Application {
        private final State state;
        private final List<Reason> earlier = new ArrayList<>();
        private ResourceRef owner = new ResourceRef(ApiGroup.KUBEFLOW.group(), UID, 1);
        private ExecutorCounts executors = ExecutorCounts.NONE;
        private List<String> warnings = List.of();
        private Reason reason;
        private StartDeadline missed;
        private boolean lateDeadline;
        private boolean driverGone;
        private boolean deleting;

        private Application(State state) {
            this.state = state;
        }

        public Application because(Reason why) {
            reason = why;
            return this;
        }

        /** The driver started, and then a deadline passed; absent for the status of an earlier release. */
        public Application missedAfterItsStart(StartDeadline deadline) {
            missed = deadline;
            lateDeadline = true;
            return because(Reason.START_TIMED_OUT);
        }

        public Application after(Reason attempt) {
            earlier.add(attempt);
            return this;
        }

        public Application ownedBy(ResourceRef resource) {
            owner = resource;
            return this;
        }

        public Application running(int count, Map<String, ExecutorCounts.Phase> pods) {
            executors = new ExecutorCounts(0, count, 0, 0, 0, pods);
            return this;
        }

        public Application warned(String warning) {
            warnings = List.of(warning);
            return this;
        }

        public Application driverGone() {
            driverGone = true;
            return this;
        }

        public Application deleting() {
            deleting = true;
            return this;
        }

        public ApplicationStatus get() {
            boolean hasDriver = state != State.ACCEPTED && reason != Reason.SUBMISSION_FAILED;
            boolean started =
                    hasDriver && state != State.STARTING && (reason != Reason.START_TIMED_OUT || lateDeadline);
            List<Attempt> attempts = new ArrayList<>();
            earlier.forEach(why -> attempts.add(attempt(attempts.size() + 1, why, why != Reason.SUBMISSION_FAILED)));
            attempts.add(attempt(attempts.size() + 1, reason, started));
            SparkUi ui = new SparkUi("etl-ui-svc", 4040, "etl-ui-svc.team:4040", "etl-ui", "https://ui.test/etl");
            Driver driver =
                    new Driver("etl-driver", "pod-1", "spark", "node-1", started, driverGone, "spark-7", null, ui);
            return new ApplicationStatus(
                    "team",
                    "etl",
                    owner == null ? "by-http" : owner.uid(),
                    1,
                    Format.KUBEFLOW,
                    state,
                    reason,
                    "the message",
                    attempts.size(),
                    attempts,
                    hasDriver ? driver : null,
                    executors,
                    warnings,
                    Map.of(),
                    CREATED,
                    started ? CREATED.plusSeconds(5) : null,
                    state.isFinal() ? CREATED.plusMillis(60_500) : null,
                    null,
                    null,
                    NOW,
                    deleting,
                    owner);
        }

        private Attempt attempt(int number, Reason why, boolean started) {
            return new Attempt(
                            number,
                            why,
                            null,
                            why == null ? null : "ended as " + why,
                            null,
                            CREATED,
                            started ? CREATED.plusSeconds(5) : null,
                            why == null ? null : CREATED.plusSeconds(60),
                            null)
                    .withMissedDeadline(missed);
        }
    }
}
