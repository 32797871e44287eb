package dev.stoker.gateway.resources;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.kind.KindManifest;
import dev.stoker.engine.kind.KindReading;
import dev.stoker.engine.kind.Kinds;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.ControllerContext.RetryLaterException;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.Kueue;
import dev.stoker.gateway.resources.model.NextRunAnnotation;
import dev.stoker.gateway.resources.model.OperatorRun;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.model.ScheduleObject;
import dev.stoker.gateway.resources.model.ScheduleProgress;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.plan.ReconcileAction.RecordEvent;
import dev.stoker.gateway.resources.plan.RunHistory;
import dev.stoker.gateway.resources.plan.ScheduleTakeover;
import dev.stoker.gateway.resources.status.ResourceStatus;
import dev.stoker.gateway.resources.status.ScheduleStatusFormat;
import dev.stoker.gateway.resources.status.TerminalStatus;
import dev.stoker.kinds.schedule.ScheduleKind;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What ScheduledSparkApplication objects need beyond other kinds: kubeflow's status, a {@link ScheduleTakeover}, and a run
 * when a user sets {@code status.nextRun}. Every write names the version that it read, so none overwrites such a request.
 */
final class ScheduleSync implements KindSync {
    /** A user's "now" may be ahead of this clock. */
    private static final Duration CLOCK_SKEW = Duration.ofSeconds(5);

    private static final ScheduleKind KIND = new ScheduleKind();

    private final ControllerContext context;
    private final ReaderSettings settings;
    private final OperatorRuns operatorRuns;
    private final ResourceClient<ScheduleObject> schedules;
    private final ResourceClient<SparkObject> applications;
    private final DriverFinder drivers;

    ScheduleSync(ControllerContext context, ReaderSettings settings, OperatorRuns operatorRuns) {
        this.context = context;
        this.settings = settings;
        this.operatorRuns = operatorRuns;
        this.schedules = new ResourceClient<>(context.kubernetes(), ScheduleKind.NAMES, ScheduleObject::new);
        this.applications = ResourceClient.of(context.kubernetes(), ApiGroup.KUBEFLOW);
        this.drivers = new DriverFinder(context.kubernetes());
    }

    @Override
    public Optional<JsonNode> firstManifest(ResourceObject object, EventRecorder events) {
        ScheduleObject schedule = new ScheduleObject(object.json());
        KindManifest valid = schedule.progress().isNew() ? null : acceptable(schedule);
        if (valid == null) {
            return Optional.of(schedule.manifestFrom(schedule.progress()));
        }
        Instant now = context.clock().instant();
        ScheduleTakeover takeover = ScheduleTakeover.of(
                schedule,
                applications.labelledWith(ScheduleStatus.LABEL, schedule.key()).stream()
                        .flatMap(labelled -> OperatorRun.of(labelled).stream())
                        .toList(),
                drivers.ofSchedule(schedule.key()),
                time -> tickAfter(valid, time),
                now);
        if (takeover.waitsFor() == null) {
            if (schedule.patchedNextRun().isPresent()) {
                // gc takes that time as its first tick, so no version of the object may show it as a request by then.
                annotate(schedule, NextRunAnnotation.of(schedule.progress(), takeover.progress()));
                return Optional.empty();
            }
            return Optional.of(schedule.manifestFrom(takeover.progress()));
        }
        String message = "The run " + takeover.waitsFor() + " was started before Stoker took over, and is still active."
                + " The schedule goes on once that run has ended or is deleted.";
        events.recordOnce(schedule, new RecordEvent("Waiting", message, false), now);
        // The status comes first, since the run that is deleted may be the only proof of its tick.
        write(schedule, ScheduleStatusFormat.heldBack(schedule, takeover.progress(), message));
        OperatorRun replaced = takeover.replaced();
        if (replaced != null && context.leading().getAsBoolean()) {
            applications.delete(replaced.object());
            String notice = "The run " + replaced.name() + " was deleted, because the next is due.";
            events.recordOnce(schedule, new RecordEvent("RunReplaced", notice, false), now);
        }
        return Optional.empty();
    }

    @Override
    public void show(
            ResourceObject object,
            @Nullable ObjectStatus stored,
            @Nullable TerminalStatus refusal,
            EventRecorder events) {
        ScheduleObject schedule = new ScheduleObject(object.json());
        if (stored == null) {
            if (refusal != null) {
                write(schedule, ScheduleStatusFormat.refused(schedule, refusal));
            }
            return;
        }
        if (Kueue.isNamedBy(schedule)) {
            String message = "The label " + Kueue.QUEUE_LABEL + " has no effect: a schedule's runs start without"
                    + " Kueue's admission. To limit them, name a SparkQueue in the label stoker.dev/queue.";
            events.recordOnce(
                    schedule,
                    new RecordEvent("KueueIgnored", message, true),
                    context.clock().instant());
        }
        ScheduleStatus status = ScheduleStatus.of(stored);
        ScheduleProgress progress = ScheduleProgress.of(status);
        Optional<Instant> patched = schedule.patchedNextRun().filter(time -> !time.equals(progress.nextRun()));
        patched.ifPresent(time -> runNow(schedule, status, time, events));

        List<OperatorRun> earlier = operatorRuns.of(schedule.key());
        RunHistory succeeded = RunHistory.of(schedule, true, status.pastSuccessfulRunNames(), earlier);
        RunHistory failed = RunHistory.of(schedule, false, status.pastFailedRunNames(), earlier);
        if (refusal == null) {
            Stream.concat(succeeded.surplus().stream(), failed.surplus().stream())
                    .forEach(run -> applications.delete(run.object()));
        }

        boolean covered = schedule.nextRunAnnotation()
                .filter(written -> written.covers(progress))
                .isPresent();
        ScheduleProgress before = patched.isPresent() || schedule.progress().isNew() ? progress : schedule.progress();
        write(
                covered ? schedule : annotate(schedule, NextRunAnnotation.of(before, progress)),
                ScheduleStatusFormat.of(schedule, stored, succeeded.kept(), failed.kept(), refusal));
    }

    /** A schedule's deletion takes its runs along, and no wrong setting may harm a running job. */
    @Override
    public void checkUnwatchedDeletion(ObjectStatus stored) {
        boolean running = ScheduleStatus.of(stored).runs().stream().anyMatch(run -> run.state() == State.RUNNING);
        if (running && drivers.ofSchedule(stored.key()).isEmpty()) {
            throw new RetryLaterException(
                    "the schedule has a live driver, but neither that pod nor its object is in this"
                            + " cluster. It is removed once the driver has ended. Check that all services use the same cluster");
        }
    }

    /** The request is named for the status that asks for it, which stays until it is answered. So it acts once. */
    private void runNow(ScheduleObject schedule, ScheduleStatus status, Instant asked, EventRecorder events) {
        Instant now = context.clock().instant();
        ObjectKey key = schedule.key();
        String occasion = UUID.nameUUIDFromBytes((schedule.uid() + schedule.status()).getBytes(UTF_8))
                .toString();
        String why;
        if (asked.isAfter(now.plus(CLOCK_SKEW))) {
            why = "Only a past time starts a run. To move the next run, edit spec.schedule.";
        } else if (status.suspended()) {
            why = "The schedule is suspended.";
        } else {
            TerminalStatus refusal = TerminalStatus.refusal(context.askOnce(
                    key,
                    occasion,
                    id -> new ActionRequested(
                            id, key.kind(), key.namespace(), key.name(), "run", ResourceObject.USER, schedule.ref())));
            why = refusal == null ? null : refusal.message();
        }
        if (why != null) {
            String message = "The change of status.nextRun started no run. " + why;
            events.recordFor(occasion, schedule, new RecordEvent("NextRunIgnored", message, true), now);
        }
    }

    private ScheduleObject annotate(ScheduleObject schedule, NextRunAnnotation annotation) {
        return schedules.replaceAnnotation(schedule, NextRunAnnotation.NAME, annotation.text());
    }

    private void write(ScheduleObject schedule, ObjectNode status) {
        if (!ResourceStatus.shows(schedule, status)) {
            schedules.replaceStatus(schedule, status);
        }
    }

    /** Absent where gc is going to refuse it. No run is replaced for such a schedule, and its refusal does not wait. */
    private @Nullable KindManifest acceptable(ScheduleObject schedule) {
        if (context.readModel()
                .summary(schedule.key())
                .filter(namesake -> namesake.resource() == null)
                .isPresent()) {
            return null;
        }
        ObjectNode manifest = schedule.manifest().deepCopy();
        if (schedule.suspended()) {
            // The preview of a suspended schedule has no next tick.
            manifest.withObjectProperty("spec").remove("suspend");
        }
        try {
            ReadOptions options = new ReadOptions(schedule.key().namespace(), Map.of(), null, "", null);
            return Kinds.read(KIND, manifest, options, settings)
                    .map(KindReading::manifest)
                    .orElse(null);
        } catch (InvalidManifestException refused) {
            return null;
        }
    }

    private static Instant tickAfter(KindManifest manifest, Instant time) {
        return Objects.requireNonNull(RecordJson.mapper()
                .convertValue(Kinds.preview(KIND, manifest, time), ScheduleStatus.class)
                .nextRunAt());
    }
}
